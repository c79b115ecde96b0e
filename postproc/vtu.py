"""A body's fields on its mesh, placed in the mesh frame, as VTU files hold them."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..geometry.arrays import Floats, Indices, Points

FIELDS = {
    "von_mises_mpa": "von Mises stress (MPa)",
    "max_shear_mpa": "Maximum shear (MPa)",
    "sigma_xx_mpa": "Stress xx (MPa)",
    "sigma_yy_mpa": "Stress yy (MPa)",
    "sigma_zz_mpa": "Stress zz (MPa)",
    "tau_xy_mpa": "Shear xy (MPa)",
    "displacement_mm": "Displacement (mm)",
}


@dataclass(frozen=True, eq=False)
class Snapshot:
    """Six-node triangles; each four in turn are one quartic element."""

    points: Points
    cells: Indices
    data: dict[str, Floats]

    @classmethod
    def read(cls, path: Path) -> "Snapshot":
        from meshio.vtu import read  # meshio.read would end the process on a bad file

        mesh = read(path)
        return cls(mesh.points[:, 0] + 1j * mesh.points[:, 1], mesh.cells_dict["triangle6"], dict(mesh.point_data))

    def write(self, path: Path) -> None:
        import meshio

        xyz = np.column_stack([self.points.real, self.points.imag, np.zeros(len(self.points))])
        mesh = meshio.Mesh(
            xyz,
            [("triangle6", self.cells.astype(np.int32))],
            point_data=self.data,
            cell_data={"element": [np.arange(len(self.cells), dtype=np.int32) // 4]},
        )
        meshio.write(path, mesh, file_format="vtu", binary=True)
