"""The inner loops of designs that must connect many terminals in many scenarios."""
