"""Elasticity, contact, Hertz and wear. Units are mm, N and MPa; tension is positive."""

from .hertz import Hertz, Material, hertz_contact

__all__ = ["Hertz", "Material", "hertz_contact"]
