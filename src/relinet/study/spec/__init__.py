"""What a user declares: the study file, its outputs, and the settings of an execution."""
