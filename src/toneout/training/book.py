"""What the book wants of the dispatcher, for each command that a scenario may expect."""

from typing import NamedTuple

from toneout.records.clauses import STATUSES
from toneout.training.scenario import Scenario, verb_of

POLICIES = {
    "D-4": "Dispatch format",
    "10": "Self-dispatch",
    "11": "Supplemental information",
    "13": "Cancellations and downgrades",
    "17": "Report on conditions",
}


class Duty(NamedTuple):
    rule: str
    title: str
    seconds: int = 30  # unless the scenario gives a time: the policies set none


_SAFETY = Duty("11.2.1.safety", "Enter it as safety information, so that every unit hears it", 45)
_STATUS = Duty(STATUSES, "Record a status given by voice")
_DUTIES = {
    "new": Duty("D-4.address", "Open the call with the right nature and location", 60),
    "locate": Duty("D-4.address", "Correct the location, so that the crews are told"),
    "nature": Duty("D-4.format", "Change the nature and its run card"),
    "dispatch": Duty("D-4.format", "Send the units", 60),
    "alarm": Duty("D-4.check", "Call for the next alarm"),
    "request": Duty("D-4.check", "Call for the units asked for"),
    "with": Duty("D-4.others", "Name the other agency, with its code", 45),
    "level": Duty("D-4.wildland", "Set the wildland level"),
    "attach": Duty("10.1", "Attach the unit, in place of another or in addition"),
    "answer": Duty("10.4", "Record the officer's answer"),
    "field": Duty("10.5.1", "Open the event with all that the unit said of it", 60),
    "report": Duty("10.5.1", "Complete the unit's report of the event"),
    "emergency": Duty("10.5.4", "Declare emergency traffic, ahead of everything", 20),
    "resume": Duty("10.5.4", "Give the channel back to routine traffic"),
    "info": Duty("11.4", "Pass the information to the crews", 45),
    "release": Duty("11.1", "Release the information that waits for a chief"),
    "run": Duty("11.5", "Enter the ambulance's run number"),
    "cancel": Duty("13.1", "Cancel the units named, or the balance"),
    "code": Duty("13.2", "Order the change of code"),
    "reduce": Duty("13.2", "Record that the unit reduced under its own policy"),
    "flag": Duty("17.1", "Require a report on conditions"),
    "sizeup": Duty("17.5", "Enter the report with every number and hazard, to be paraphrased", 60),
    "command": Duty("17.6", "Record who has command"),
    "notified": Duty("17.6", "Record the notification", 45),
    "close": Duty(STATUSES, "Close the call once every unit is clear", 45),
} | dict.fromkeys(("responding", "staged", "onscene", "transport", "hospital", "clear", "out", "in"), _STATUS)
ACKNOWLEDGMENT = Duty("13.1.4", "Record the unit's acknowledgment of its cancellation")
CANCEL_TONE = Duty("13.1.3", "Record whether a cancellation tone is wanted")


def duty_of(command: str) -> Duty:
    verb = verb_of(command)
    if verb == "info" and "safety" in command.lower().partition(";")[0].split():
        return _SAFETY
    return _DUTIES.get(verb, Duty(STATUSES, "Enter what was asked for"))


def policy_of(rule: str) -> str:
    """Empty for what no policy covers."""
    policy = rule.partition(".")[0]
    return policy if policy in POLICIES else ""


def policies_in(scenario: Scenario) -> list[str]:
    met = {policy_of(duty_of(each.command).rule) for step in scenario.steps for each in step.expects}
    return [policy for policy in POLICIES if policy in met]
