"""What the fault runs share: real servers to harm, dispatchers who keep working, and the audit afterwards."""
