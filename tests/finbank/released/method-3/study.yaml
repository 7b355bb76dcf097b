version: 1
kind: tube-bank
tube: {outer_diameter: 24 mm, wall_thickness: 3 mm, conductivity: 16.27 W/m/K}
fin: {type: serrated, outer_diameter: 34 mm, thickness: 0.5 mm, pitch: 3 mm, segments: 12, segment_width: 5 mm}
layout: {angle: 90, pitch: 36 mm, rows: 2}
gas:
  velocity: 2 m/s
  temperature: 373 K
  density: 0.928 kg/m^3
  viscosity: 2.2e-5 Pa*s
  conductivity: 0.032 W/m/K
  heat_capacity: 1012 J/kg/K
tube_side: {wall_temperature: 293 K}
mesh: {level: coarse}
