import pytest


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    """Each test starts with no built map, and leaves none in the user's cache."""
    monkeypatch.setenv("TONEOUT_MAP_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def toneout(capsys):
    """Run the program in this process, for its exit status and all that it printed."""
    from toneout.cli import main

    def run(*arguments):
        with pytest.raises(SystemExit) as exit:
            main([str(argument) for argument in arguments])
        printed = capsys.readouterr()
        return exit.value.code or 0, printed.out + printed.err

    return run
