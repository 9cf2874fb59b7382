"""Many runs: doing them together or elsewhere, and summing them up. Start with `repeat.py`."""
