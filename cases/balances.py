"""Integrals over a solved field that both the convergence monitor and the results use."""

import numpy as np

from finbank.cases.heat_fields import bore_value_fraction
from finbank.cases.setup import Conjugate
from finbank.geometry.arrays import Floats
from finbank.geometry.measures import RegionMeasures
from finbank.study.bank import BankCase, Gas


def kinematic_drag(
    gas: RegionMeasures, pressure: Floats, velocity: Floats, viscosity: Floats | float
) -> Floats:
    """Each wall face's drag over density and frontal area.

    By the momentum balance their sum is the pressure drop once the wakes have mixed out, which
    a pressure read at the outlet would give only behind a far longer run.
    """
    wall = gas.patches["gas_to_metal"]
    shear = viscosity * velocity[wall.cells, 0] / wall.distances
    drag = (pressure[wall.cells] * wall.normals[:, 0] + shear) * wall.areas
    return np.asarray(drag / gas.patches["inlet"].areas.sum())


def nozzle_to_nozzle(gas: RegionMeasures, pressure: Floats, inlet_speed: float) -> float:
    """The loss of total pressure over density, by mean speeds. The outlet is held at 0."""
    inlet, outlet = gas.patches["inlet"], gas.patches["outlet"]
    outlet_speed = inlet_speed * inlet.areas.sum() / outlet.areas.sum()
    static = np.average(pressure[inlet.cells], weights=inlet.areas)
    return float(static + (inlet_speed**2 - outlet_speed**2) / 2)


def wall_shear_rates(gas: RegionMeasures, velocity: Floats) -> Floats:
    """A vector for each wall face."""
    wall = gas.patches["gas_to_metal"]
    return np.asarray(velocity[wall.cells] / wall.distances[:, None])


def mean_on_wall(gas: RegionMeasures, vectors: Floats) -> float:
    """Of their lengths, by area."""
    lengths = np.linalg.norm(vectors, axis=1)
    return float(np.average(lengths, weights=gas.patches["gas_to_metal"].areas))


def mean_y_plus(gas: RegionMeasures, velocity: Floats, fluid: Gas) -> float:
    wall = gas.patches["gas_to_metal"]
    speed = np.linalg.norm(velocity[wall.cells], axis=1)
    y_plus = np.sqrt(speed * wall.distances / (fluid.viscosity / fluid.density))
    return float(np.average(y_plus, weights=wall.areas))


def bore_heat(case: BankCase, metal: RegionMeasures, temperature: Floats) -> Floats:
    """The heat that passes each face of the bores into the tube side, in W."""
    bore = metal.patches["bore"]
    conductance = case.bank.tube.conductivity * bore.areas / bore.distances
    drop = bore_value_fraction(case, metal) * (temperature[bore.cells] - case.bore.temperature)
    return np.asarray(conductance * drop)


def outlet_temperature(gas: RegionMeasures, temperature: Floats, outlet_flux: Floats) -> float:
    """Weighted by mass flow."""
    return float(np.average(temperature[gas.patches["outlet"].cells], weights=outlet_flux))


def gas_heat(case: Conjugate, gas: RegionMeasures, t_out: float) -> float:
    """The heat that the gas gives up in the domain, in W."""
    mass_flow = case.gas.density * case.gas.velocity * gas.patches["inlet"].areas.sum()
    return float(mass_flow * case.gas.heat_capacity * (case.gas.temperature - t_out))
