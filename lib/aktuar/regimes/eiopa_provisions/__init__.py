"""Technical provisions under EIOPA's guidelines."""
