"""The reference undertaking, whose requirements give the risk margin."""
