# A die with two cores under a copper lid. Sweep it with 'vmlfn run', and open out/report.html.
# 'vmlfn check' finds mistakes, and 'vmlfn solve' answers for the default design alone.
#
# For completion in an editor: vmlfn schema > study.schema.json, and take one # from the next line.
## yaml-language-server: $schema=study.schema.json
version: 2
name: starter
physics: heat       # or warpage, [heat, warpage], helmholtz, elliptic
length_unit: mm     # for sizes and positions; everything else is SI

# What to vary. Any number below may be an expression of these.
parameters:
  t_lid: {default: 1.5, min: 0.5, max: 3}
  k_tim: {default: 4, min: 1, max: 10, scale: log}
  h: {default: 8000, min: 3000, max: 20000, scale: log}
  p_core: 15        # a constant; try --set p_core=25

materials:          # W/(m K)
  silicon: {conductivity: 130}
  tim: {conductivity: k_tim}
  copper: {conductivity: 390}

# From the bottom up.
layers:
  - name: die
    thickness: 0.5
    x: [5, 15]
    y: [5, 15]
    material: silicon
    blocks:         # power is in watts
      - {name: core0, x: [6, 9], y: [10, 14], power: p_core}
      - {name: core1, x: [11, 14], y: [10, 14], power: 0.7 * p_core}
      - {name: cache, x: [6, 14], y: [6, 9], power: 5}
  - {name: tim, thickness: 0.05, x: [5, 15], y: [5, 15], material: tim}
  - {name: lid, thickness: t_lid, x: [0, 20], y: [0, 20], material: copper}

# Faces that are not listed are insulated.
boundaries:
  - {face: top, convection: h, ambient: 25 degC}

# The columns of the results, which the solver refines for. Temperatures are in kelvin.
# Each comes with its estimated error, as in t_core_error.
outputs:
  t_core: {max: temperature, in: core0}
  t_cache: {mean: temperature, in: cache}

sweep: {sampler: sobol, points: 64}

# The report shows the designs that no other beats in both objectives.
objectives: {t_core: min, h: min}
constraints: ["t_cache < 55 degC"]
