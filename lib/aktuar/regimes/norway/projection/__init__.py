"""The own-risk assessment: the balance sheet rolled forward, with the requirement calculated each year."""
