"""The method of Barrera, Cancela and Moreno (2015)."""
