"""Outlines to graded meshes. Nothing here is public: `flankfem.pipeline` is the interface."""

__all__: list[str] = []
