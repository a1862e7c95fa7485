"""The words that go with a result, the same in the terminal, the UI and the report."""
