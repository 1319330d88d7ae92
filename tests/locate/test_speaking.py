import pytest

from toneout.geo.locate.names import street_label, street_spoken


@pytest.mark.parametrize(
    ("text", "spoken"),
    [
        ("77 nowhere ln", "seven seven Nowhere Lane"),
        ("101 N Town Ctr Pkwy", "one zero one North Town Center Parkway"),
        ("22 1/2 oak av", "two two and a half Oak Avenue"),
        ("14b oak st apt 304", "one four Bravo Oak Street, Apartment three zero four"),
        ("2412-2416 oak st ste 2c", "two four one two dash two four one six Oak Street, Suite 2 Charlie"),
        ("9 oak st, 2nd floor, rear", "nine Oak Street, Floor 2, Rear"),
        ("400 blk of oak st", "four zero zero block of Oak Street"),
        ("oak st / st paul st", "Oak Street and Saint Paul Street"),
        ("i-5 nb exit 12b", "Interstate 5 Northbound at Exit 12 Bravo"),
        ("5 parking lot rd, springfield", "five Parking Lot Road, Springfield"),
    ],
)
def test_says_an_unknown_location_as_typed(locator, text, spoken):
    assert locator.locate(text).as_typed.spoken == spoken


@pytest.mark.parametrize(
    ("name", "spoken"),
    [
        ("N ST ANDREWS DR", "North Saint Andrews Drive"),
        ("Old St. Marys Rd.", "Old Saint Marys Road"),
        ("MAIN ST EXT", "Main Street Extension"),
        ("E ST NW", "E Street Northwest"),
        ("N E ST", "North E Street"),
        ("E Park", "East Park"),
        ("W Point Rd", "West Point Road"),
        ("AVENUE N", "Avenue N"),
        ("BUENA VISTA AV E", "Buena Vista Avenue East"),
        ("DR CARLTON B GOODLETT PL", "Doctor Carlton B Goodlett Place"),
        ("JOHN E SMITH JR DR", "John E Smith Junior Drive"),
        ("03RD ST", "3rd Street"),
        ("MT VERNON HWY", "Mount Vernon Highway"),
        ("LA SALLE AVE", "La Salle Avenue"),
        ("MCALLISTER ST", "McAllister Street"),
        ("US 22", "U.S. 22"),
        ("PA 230", "Pennsylvania 230"),
        ("ST RT 9", "State Route 9"),
        ("CO RD 12", "County Road 12"),
    ],
)
def test_writes_out(name, spoken):
    assert street_spoken(name) == spoken


def test_keeps_the_letter_case_that_a_map_has_chosen():
    assert street_label("DeKalb Ave") == "DeKalb Ave"
