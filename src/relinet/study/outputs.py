"""How a study declares its tables and plots."""

from relinet.validation import Schema


class Table(Schema):
    title: str = ""


class Plot(Schema):
    title: str = ""
