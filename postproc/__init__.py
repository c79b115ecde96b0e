"""From solved fields to depths, fits, pictures and reports. Nothing here is public: see `flankfem.pipeline`."""

__all__: list[str] = []
