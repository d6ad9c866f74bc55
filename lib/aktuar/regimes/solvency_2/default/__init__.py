"""Counterparty default risk."""
