"""A periodic problem with two axes in XMDS2, which compiles it to C++ with FFTW.

Needs Debian's xmds2, libfftw3-dev and libhdf5-dev. The time leaves out compiling and FFTW's planning.
"""

from __future__ import annotations

import os
import subprocess
import time
from pathlib import Path
from typing import Any

import numpy as np

from baseline import Array

SCRIPT = """<simulation xmds-version="2">
  <name>race</name>
  <features><fftw plan="patient"/><auto_vectorise/></features>
  <geometry>
    <propagation_dimension>t</propagation_dimension>
    <transverse_dimensions>
      <dimension name="x" lattice="{n[0]}" domain="({x[0]}, {x[1]})"/>
      <dimension name="y" lattice="{n[1]}" domain="({y[0]}, {y[1]})"/>
    </transverse_dimensions>
  </geometry>
  <vector name="state" type="complex"><components>u</components>
    <initialisation><![CDATA[ u = {initial}; ]]></initialisation>
  </vector>
  <sequence>
    <integrate {integrator} interval="{end}">
      <samples>1</samples>
      <operators>
        <integration_vectors>state</integration_vectors>
        <operator kind="ip" {constant}><operator_names>L</operator_names>
          <![CDATA[ L = {gamma} - ({nu} + i * {eta}) * (pow(fabs(kx), {orders[0]}) + pow(fabs(ky), {orders[1]})); ]]>
        </operator>
        <![CDATA[ du_dt = L[u] - ({kappa} + i * {xi}) * mod2(u) * u; ]]>
      </operators>
    </integrate>
  </sequence>
  <output format="binary">
    <sampling_group basis="x y" initial_sample="no"><moments>re im</moments><dependencies>state</dependencies>
      <![CDATA[ re = u.Re(); im = u.Im(); ]]>
    </sampling_group>
  </output>
</simulation>
"""


def pair(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value] * 2


def script(problem: dict[str, Any], initial: str, algorithm: str, setting: float) -> str:
    grid, equation, adaptive = problem["grid"], problem["equation"], algorithm.startswith("A")
    return SCRIPT.format(
        n=pair(grid["intervals"]),
        x=grid["domain"][0],
        y=grid["domain"][1],
        initial=initial,
        end=problem["time"]["end"],
        integrator=f'algorithm="{algorithm}" {"tolerance" if adaptive else "steps"}="{setting}"',
        constant="" if adaptive else 'constant="yes"',
        orders=pair(equation["orders"]),
        **{key: float(equation[key]) for key in ("nu", "eta", "kappa", "xi", "gamma")},
    )


def run(problem: dict[str, Any], initial: str, algorithm: str, setting: float, folder: Path) -> tuple[Array, float]:
    """The end state and the seconds taken. `initial` is C++, and `setting` a tolerance for ARK45 or a step count for RK4.

    The program stays in `folder`. Only its first run plans, so take the time of a later one.
    """
    if not (folder / "race").exists():
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "race.xmds").write_text(script(problem, initial, algorithm, setting))
        env = {**os.environ, "PATH": "/usr/bin:" + os.environ["PATH"]}  # xmds2 needs Debian's Python
        subprocess.run(["xmds2", "race.xmds"], cwd=folder, env=env, check=True, capture_output=True)
    began = time.perf_counter()
    subprocess.run(["./race"], cwd=folder, check=True, capture_output=True)
    seconds = time.perf_counter() - began
    shape = pair(problem["grid"]["intervals"])
    size = shape[0] * shape[1]
    tail = np.fromfile(folder / "race_mg0.dat")[-2 * size - 1 :]  # each array follows its length
    return (tail[:size] + 1j * tail[size + 1 :]).reshape(shape), seconds
