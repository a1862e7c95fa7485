"""What the model knows: records, states and their traits, the ledger, luck."""
