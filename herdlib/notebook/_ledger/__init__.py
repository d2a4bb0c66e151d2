"""The ledger: what each source claims, and the verdicts that recomputing gives."""
