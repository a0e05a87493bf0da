"""A search without an LP for a design within a budget that loses few scenarios, which two problems share."""
