"""What each clause asks, in the words of the compliance report."""

STATUSES = "statuses"  # no clause, but a departure all the same

# Of the transmissions that carry each clause.
SPOKEN = {
    "D-4.format": "The dispatch is voiced",
    "D-4.once": "A later dispatch is voiced",
    "D-4.address": "A corrected address is voiced",
    "D-4.change": "The ranking unit is told of changes",
    "D-4.others": "Other agencies are announced",
    "10.3": "Command and chiefs are told of a self-dispatch",
    "10.4": "The unit is told what AVL shows",
    "10.5.4": "Emergency traffic is voiced",
    "10.5.5": "A reported event is voiced",
    "11.1": "First-alarm information is voiced",
    "11.2.1": "Information is voiced for units without an MDC",
    "11.2.1.safety": "Safety information is voiced",
    "11.5": "A run number is voiced",
    "13.1.1": "A cancellation and its roll call are voiced",
    "13.1.2": "A cancellation reaches the dispatch channel",
    "13.2": "A change of code is voiced",
    "17.1": "An overdue size-up is asked for",
    "17.2": "An overdue follow-up is asked for",
    "17.5": "The report is paraphrased",
}
ANY_SPOKEN = "Its announcement is voiced"

# Of the prompts that someone must answer.
ANSWERED = {
    "attach-mode": "An attaching unit says in place of or in addition",
    "officer-decision": "The officer decides where AVL disagrees",
    "field-report": "A unit's report of an event is complete",
    "emergency": "Emergency traffic is acknowledged",
    "resources": "A request for resources is dealt with",
    "roll-call": "The roll call is finished",
    "cancel-tone": "The question of a cancellation tone is answered",
    "code-request": "A request to change the code is answered",
    "notify": "Notifications are made",
}

# Of what the crews and the dispatcher do.
DONE = {
    "D-4.address": "The location is verified",
    "D-4.check": "The run card is filled",
    "D-4.once": "Every call is voiced, once",
    "11.1": "Held information is released",
    "11.2.1.safety": "Each responding unit hears the safety information",
    "11.5": "Each ambulance has its run number",
    "13.1.4": "A cancellation is acknowledged in time",
    "13.1.5": "A cancellation is acknowledged in time, with CLEAR UNIT",
    "17.1": "A size-up is given in time, by voice",
    "17.2": "A follow-up report is given in time, by voice",
    "17.6": "The report covers its checklist",
    STATUSES: "A unit gives its statuses in order",
}
ANY_DONE = "The clause is followed"
