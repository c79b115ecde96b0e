"""A body's fields on its mesh, placed in the mesh frame, as VTU files hold them."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..geometry.arrays import Floats, Indices, Points
from ..geometry.pair import Placement
from ..solvers.contact import Solution
from .field import Field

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

    def write(self, path: Path) -> None:
        import meshio

        xyz = np.column_stack([self.points.real, self.points.imag, np.zeros(len(self.points))])
        mesh = meshio.Mesh(xyz, [("triangle6", self.cells.astype(np.int32))], point_data=self.data,
                           cell_data={"element": [np.arange(len(self.cells), dtype=np.int32) // 4]})
        meshio.write(path, mesh, file_format="vtu", binary=True)


def snapshot(solution: Solution, body: int, placement: Placement) -> Snapshot:
    """The pinion's displacement includes its turn under the load, so that the deformed teeth touch."""
    deformed = solution.bodies[body]
    mesh = deformed.mesh
    stress = Field(mesh, deformed.material, deformed.displacement).at_nodes().along(placement.turn.conjugate())
    moved = placement.turn * (deformed.displacement - (1j * solution.rotation * mesh.nodes if body == 0 else 0))
    outline = mesh.nodes[np.append(mesh.surface_nodes[:, :-1], mesh.surface_nodes[-1, -1])]
    along = (mesh.nodes[:, None] - outline[:-1]) / np.diff(outline)
    depth = (np.abs(along - np.clip(along.real, 0, 1)) * np.abs(np.diff(outline))).min(axis=1)
    values = [stress.von_mises, stress.max_shear, stress.xx, stress.yy, stress.zz, stress.xy,
              np.column_stack([moved.real, moved.imag, np.zeros(len(moved))])]
    data = dict(zip(FIELDS, values, strict=True)) | {"depth_mm": depth}
    return Snapshot(placement.place(mesh.nodes), mesh.quadratic_cells(),
                    {name: value.astype(np.float32) for name, value in data.items()})
