"""The only code that talks to SCIP and HiGHS."""
