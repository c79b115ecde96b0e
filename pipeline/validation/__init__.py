"""The product against closed forms, published tables and CalculiX. `validate`, the tests and the docs share these."""
