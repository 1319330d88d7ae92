"""After a change, every policy looks at each incident that it touched. This is what lets clauses combine."""

from toneout.core import air
from toneout.core import events as e
from toneout.core.draft import Draft
from toneout.core.incident import Incident
from toneout.core.traffic import Action
from toneout.policy import cancellation, conditions, dispatch_format, self_dispatch, supplemental
from toneout.procedure.recommending import refresh_recommendations

_POLICIES = (self_dispatch.review, dispatch_format.review, cancellation.review, supplemental.review, conditions.review)
# A cancelled unit must still be reached, and a page that failed still failed, after its call has closed.
_OUTLIVE_THE_CALL = ("roll-call", "unacknowledged", "script", "not-aired", "page-failed")


def settle(draft: Draft, everything: bool) -> None:
    """With `everything`, the center itself has changed."""
    for number in list(draft.touched):
        if draft.board.incident(number) is None:
            continue
        before = draft.before.incident(number)
        for review in _POLICIES:
            review(draft, before, draft[number])
        if draft[number].closed is not None:
            _put_away(draft, draft[number])
        elif before is None or before.site.is_elsewhere(draft[number].site) or before.closed is not None:
            _doubt_location(draft, draft[number])
            _doubt_novelty(draft, draft[number])
        _drop_answered(draft, number)
    cancellation.keep_cancellations_true(draft)
    refresh_recommendations(draft, everything)
    for number in list(draft.touched):
        if number in draft.board.incidents:
            conditions.keep_offer(draft, draft[number])
            dispatch_format.check_assignment(draft, draft[number])
    air.settle(draft)


def _put_away(draft: Draft, incident: Incident) -> None:
    number = incident.number
    if not any(isinstance(event, e.IncidentClosed) and event.incident == number for event in draft.events):
        return
    prompts = list(draft.board.prompts.values())
    draft.shut((p for p in prompts if p.incident == number and p.kind not in _OUTLIVE_THE_CALL), "moot")
    draft.shut((p for p in prompts if p.kind == "duplicate" and p.subject == str(number)), "moot")
    draft.stop_timers(t for t in draft.board.timers if t.incident == number and t.kind not in _OUTLIVE_THE_CALL)
    for queued in air.waiting(draft, number):
        if queued.topic not in ("cancel", "roll-call"):
            air.move(draft, queued, "dropped", "the call has closed")


def _drop_answered(draft: Draft, number: int) -> None:
    """A question that is answered while it waits is not asked, and a script that failed is kept true too."""
    for question in air.waiting(draft, number, "question"):
        if not any(p.incident == number and p.say == question.text for p in draft.board.prompts.values()):
            air.move(draft, question, "dropped", "already answered")
    if draft[number].voiced:
        draft.shut(draft.prompts("handover", number, "waiting"))
    if any(isinstance(event, e.NatureChanged) and event.incident == number for event in draft.events):
        draft.shut(draft.prompts("handover", number, "nature"))
    for prompt in draft.prompts("not-aired", number):
        failed = draft.board.finished.get(int(prompt.subject))
        if failed and failed.topic == "dispatch":
            if words := dispatch_format.as_it_stands(draft, draft[number], failed):
                draft.prompt(
                    prompt.kind, number, prompt.text, subject=prompt.subject, say=words, actions=prompt.actions
                )
            else:
                draft.shut([prompt], "moot")


def _doubt_location(draft: Draft, incident: Incident) -> None:
    number, site = incident.number, incident.site
    draft.shut([*draft.prompts("which-location", number), *draft.prompts("unverified", number)])
    if site.location.point is not None:
        return
    choices = [
        Action(
            label=", ".join(filter(None, (each.label, each.cross and f"cross of {each.cross}"))),
            line=f"locate {number} #{k}",
        )
        for k, each in enumerate(site.candidates, 1)
    ]
    actions = [*choices, Action(label="Correct it", line=f"locate {number} ", edit=True)]
    if site.ambiguous:
        draft.prompt(
            "which-location", number, f"{site.location.label} fits more than one place. Which?", actions=actions
        )
    else:
        text = f"{site.location.label} is unverified and goes out as typed. Correct it, or pin it on the map."
        draft.prompt("unverified", number, text, actions=actions)


def _doubt_novelty(draft: Draft, incident: Incident) -> None:
    """Warn when the nearest recent call is close enough to be the same one."""
    here, number = incident.location, incident.number

    def meters(other: Incident) -> float:
        if here.point and other.location.point:
            return here.point.meters_to(other.location.point)
        return 0 if here.label.casefold() == other.location.label.casefold() else float("inf")

    draft.shut(draft.prompts("duplicate", number), "moot")
    since = incident.opened - draft.settings.timers.duplicate
    twin = min(
        (each for each in draft.board.incidents.values() if each.number != number and each.opened >= since),
        key=meters,
        default=None,
    )
    if twin and meters(twin) < draft.settings.policy.duplicate_meters:
        draft.prompt(
            "duplicate",
            number,
            f"This may be incident {twin.number}, {twin.nature.name} at {twin.location.label}.",
            subject=str(twin.number),
            actions=[Action(label=f"Merge into {twin.number}", line=f"merge {number} into {twin.number}")],
        )
