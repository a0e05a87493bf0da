"""Designs that are judged by their exact reliability: what `min-cost-reliable` and `max-reliability` share."""
