"""The commands' work: each joins the stages, from a case to a result."""
