import examples
import pytest


@pytest.fixture(scope="session")
def tutorial(tmp_path_factory):
    """The folder of a reader who has been through the tutorial."""
    folder = tmp_path_factory.mktemp("tutorial")
    examples.follow("docs/tutorial.md", folder)
    return folder
