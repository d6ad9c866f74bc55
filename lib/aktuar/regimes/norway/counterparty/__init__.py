"""Counterparty risk."""
