import pytest

from batlib.verdicts import Claim


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        (Claim("x", 1), "cannot be checked"),
        (Claim("x", 1, 1, True), "matches"),
        (Claim("x", 1, 2, False, "R"), "does not match"),
        (Claim("x", 1, 1, True, "R"), "matches under a stated reading: R"),
        (
            Claim("x", 1, 1, True, "R", tried=56),
            "matches under a reading found afterwards: R (readings tried: 56)",
        ),
        (
            Claim("x", 1, 2, False, "R", tried=3),
            "does not match: under the best reading, R (readings tried: 3)",
        ),
    ],
)
def test_a_verdict_says_how_its_reading_was_come_by(claim, verdict):
    assert claim.verdict == verdict
