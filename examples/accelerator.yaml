# An accelerator: two processors and eight stacks of memory in mould, on an interposer, under a lid.
# Each stack is a base die and eight bonded DRAM dies, so every layer from 'base' to 'dram7' lists the same ten blocks.
version: 2
name: accelerator
physics: heat
length_unit: mm
parameters:
  k_tim: {default: 5, min: 2, max: 60, scale: log}
  k_bond: {default: 1.8, min: 1, max: 10, scale: log}
  t_lid: {default: 2, min: 1, max: 4}
  h: {default: 25000, min: 8000, max: 60000, scale: log}
  p_gpu: {default: 380, min: 200, max: 600}
  p_dram: {default: 1.5, min: 0.5, max: 3}
materials:
  laminate: {conductivity: [20, 20, 0.8]}
  bumps: {conductivity: [0.8, 0.8, 5]}
  silicon: {conductivity: 130}
  mould: {conductivity: 0.9}
  bond: {conductivity: [0.5, 0.5, k_bond]}
  tim: {conductivity: k_tim}
  copper: {conductivity: 390}
layers:
- {name: substrate, thickness: 1.6, x: [0, 75], y: [0, 75], material: laminate}
- {name: c4, thickness: 0.08, x: [10, 65], y: [11, 64], material: bumps}
- {name: interposer, thickness: 0.1, x: [10, 65], y: [11, 64], material: silicon}
- {name: microbumps, thickness: 0.03, x: [10, 65], y: [11, 64], material: bumps}
- name: base
  thickness: 0.06
  x: [10, 65]
  y: [11, 64]
  material: mould
  blocks:
  - {name: gpu0, x: [11.4, 37.3], y: [24, 51], material: silicon, power: p_gpu}
  - {name: gpu1, x: [37.7, 63.6], y: [24, 51], material: silicon, power: p_gpu}
  - {name: hbm0, x: [12.5, 23.2], y: [12.2, 22.7], material: silicon, power: 8}
  - {name: hbm1, x: [12.5, 23.2], y: [52.3, 62.8], material: silicon, power: 8}
  - {name: hbm2, x: [25.6, 36.3], y: [12.2, 22.7], material: silicon, power: 8}
  - {name: hbm3, x: [25.6, 36.3], y: [52.3, 62.8], material: silicon, power: 8}
  - {name: hbm4, x: [38.7, 49.4], y: [12.2, 22.7], material: silicon, power: 8}
  - {name: hbm5, x: [38.7, 49.4], y: [52.3, 62.8], material: silicon, power: 8}
  - {name: hbm6, x: [51.8, 62.5], y: [12.2, 22.7], material: silicon, power: 8}
  - {name: hbm7, x: [51.8, 62.5], y: [52.3, 62.8], material: silicon, power: 8}
- name: bond0
  thickness: 0.015
  x: [10, 65]
  y: [11, 64]
  material: mould
  blocks:
  - {name: gpu0, x: [11.4, 37.3], y: [24, 51], material: silicon}
  - {name: gpu1, x: [37.7, 63.6], y: [24, 51], material: silicon}
  - {name: hbm0, x: [12.5, 23.2], y: [12.2, 22.7], material: bond}
  - {name: hbm1, x: [12.5, 23.2], y: [52.3, 62.8], material: bond}
  - {name: hbm2, x: [25.6, 36.3], y: [12.2, 22.7], material: bond}
  - {name: hbm3, x: [25.6, 36.3], y: [52.3, 62.8], material: bond}
  - {name: hbm4, x: [38.7, 49.4], y: [12.2, 22.7], material: bond}
  - {name: hbm5, x: [38.7, 49.4], y: [52.3, 62.8], material: bond}
  - {name: hbm6, x: [51.8, 62.5], y: [12.2, 22.7], material: bond}
  - {name: hbm7, x: [51.8, 62.5], y: [52.3, 62.8], material: bond}
- name: dram0
  thickness: 0.045
  x: [10, 65]
  y: [11, 64]
  material: mould
  blocks:
  - {name: gpu0, x: [11.4, 37.3], y: [24, 51], material: silicon}
  - {name: gpu1, x: [37.7, 63.6], y: [24, 51], material: silicon}
  - {name: hbm0, x: [12.5, 23.2], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm1, x: [12.5, 23.2], y: [52.3, 62.8], material: silicon, power: p_dram}
  - {name: hbm2, x: [25.6, 36.3], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm3, x: [25.6, 36.3], y: [52.3, 62.8], material: silicon, power: p_dram}
  - {name: hbm4, x: [38.7, 49.4], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm5, x: [38.7, 49.4], y: [52.3, 62.8], material: silicon, power: p_dram}
  - {name: hbm6, x: [51.8, 62.5], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm7, x: [51.8, 62.5], y: [52.3, 62.8], material: silicon, power: p_dram}
- name: bond1
  thickness: 0.015
  x: [10, 65]
  y: [11, 64]
  material: mould
  blocks:
  - {name: gpu0, x: [11.4, 37.3], y: [24, 51], material: silicon}
  - {name: gpu1, x: [37.7, 63.6], y: [24, 51], material: silicon}
  - {name: hbm0, x: [12.5, 23.2], y: [12.2, 22.7], material: bond}
  - {name: hbm1, x: [12.5, 23.2], y: [52.3, 62.8], material: bond}
  - {name: hbm2, x: [25.6, 36.3], y: [12.2, 22.7], material: bond}
  - {name: hbm3, x: [25.6, 36.3], y: [52.3, 62.8], material: bond}
  - {name: hbm4, x: [38.7, 49.4], y: [12.2, 22.7], material: bond}
  - {name: hbm5, x: [38.7, 49.4], y: [52.3, 62.8], material: bond}
  - {name: hbm6, x: [51.8, 62.5], y: [12.2, 22.7], material: bond}
  - {name: hbm7, x: [51.8, 62.5], y: [52.3, 62.8], material: bond}
- name: dram1
  thickness: 0.045
  x: [10, 65]
  y: [11, 64]
  material: mould
  blocks:
  - {name: gpu0, x: [11.4, 37.3], y: [24, 51], material: silicon}
  - {name: gpu1, x: [37.7, 63.6], y: [24, 51], material: silicon}
  - {name: hbm0, x: [12.5, 23.2], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm1, x: [12.5, 23.2], y: [52.3, 62.8], material: silicon, power: p_dram}
  - {name: hbm2, x: [25.6, 36.3], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm3, x: [25.6, 36.3], y: [52.3, 62.8], material: silicon, power: p_dram}
  - {name: hbm4, x: [38.7, 49.4], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm5, x: [38.7, 49.4], y: [52.3, 62.8], material: silicon, power: p_dram}
  - {name: hbm6, x: [51.8, 62.5], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm7, x: [51.8, 62.5], y: [52.3, 62.8], material: silicon, power: p_dram}
- name: bond2
  thickness: 0.015
  x: [10, 65]
  y: [11, 64]
  material: mould
  blocks:
  - {name: gpu0, x: [11.4, 37.3], y: [24, 51], material: silicon}
  - {name: gpu1, x: [37.7, 63.6], y: [24, 51], material: silicon}
  - {name: hbm0, x: [12.5, 23.2], y: [12.2, 22.7], material: bond}
  - {name: hbm1, x: [12.5, 23.2], y: [52.3, 62.8], material: bond}
  - {name: hbm2, x: [25.6, 36.3], y: [12.2, 22.7], material: bond}
  - {name: hbm3, x: [25.6, 36.3], y: [52.3, 62.8], material: bond}
  - {name: hbm4, x: [38.7, 49.4], y: [12.2, 22.7], material: bond}
  - {name: hbm5, x: [38.7, 49.4], y: [52.3, 62.8], material: bond}
  - {name: hbm6, x: [51.8, 62.5], y: [12.2, 22.7], material: bond}
  - {name: hbm7, x: [51.8, 62.5], y: [52.3, 62.8], material: bond}
- name: dram2
  thickness: 0.045
  x: [10, 65]
  y: [11, 64]
  material: mould
  blocks:
  - {name: gpu0, x: [11.4, 37.3], y: [24, 51], material: silicon}
  - {name: gpu1, x: [37.7, 63.6], y: [24, 51], material: silicon}
  - {name: hbm0, x: [12.5, 23.2], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm1, x: [12.5, 23.2], y: [52.3, 62.8], material: silicon, power: p_dram}
  - {name: hbm2, x: [25.6, 36.3], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm3, x: [25.6, 36.3], y: [52.3, 62.8], material: silicon, power: p_dram}
  - {name: hbm4, x: [38.7, 49.4], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm5, x: [38.7, 49.4], y: [52.3, 62.8], material: silicon, power: p_dram}
  - {name: hbm6, x: [51.8, 62.5], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm7, x: [51.8, 62.5], y: [52.3, 62.8], material: silicon, power: p_dram}
- name: bond3
  thickness: 0.015
  x: [10, 65]
  y: [11, 64]
  material: mould
  blocks:
  - {name: gpu0, x: [11.4, 37.3], y: [24, 51], material: silicon}
  - {name: gpu1, x: [37.7, 63.6], y: [24, 51], material: silicon}
  - {name: hbm0, x: [12.5, 23.2], y: [12.2, 22.7], material: bond}
  - {name: hbm1, x: [12.5, 23.2], y: [52.3, 62.8], material: bond}
  - {name: hbm2, x: [25.6, 36.3], y: [12.2, 22.7], material: bond}
  - {name: hbm3, x: [25.6, 36.3], y: [52.3, 62.8], material: bond}
  - {name: hbm4, x: [38.7, 49.4], y: [12.2, 22.7], material: bond}
  - {name: hbm5, x: [38.7, 49.4], y: [52.3, 62.8], material: bond}
  - {name: hbm6, x: [51.8, 62.5], y: [12.2, 22.7], material: bond}
  - {name: hbm7, x: [51.8, 62.5], y: [52.3, 62.8], material: bond}
- name: dram3
  thickness: 0.045
  x: [10, 65]
  y: [11, 64]
  material: mould
  blocks:
  - {name: gpu0, x: [11.4, 37.3], y: [24, 51], material: silicon}
  - {name: gpu1, x: [37.7, 63.6], y: [24, 51], material: silicon}
  - {name: hbm0, x: [12.5, 23.2], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm1, x: [12.5, 23.2], y: [52.3, 62.8], material: silicon, power: p_dram}
  - {name: hbm2, x: [25.6, 36.3], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm3, x: [25.6, 36.3], y: [52.3, 62.8], material: silicon, power: p_dram}
  - {name: hbm4, x: [38.7, 49.4], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm5, x: [38.7, 49.4], y: [52.3, 62.8], material: silicon, power: p_dram}
  - {name: hbm6, x: [51.8, 62.5], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm7, x: [51.8, 62.5], y: [52.3, 62.8], material: silicon, power: p_dram}
- name: bond4
  thickness: 0.015
  x: [10, 65]
  y: [11, 64]
  material: mould
  blocks:
  - {name: gpu0, x: [11.4, 37.3], y: [24, 51], material: silicon}
  - {name: gpu1, x: [37.7, 63.6], y: [24, 51], material: silicon}
  - {name: hbm0, x: [12.5, 23.2], y: [12.2, 22.7], material: bond}
  - {name: hbm1, x: [12.5, 23.2], y: [52.3, 62.8], material: bond}
  - {name: hbm2, x: [25.6, 36.3], y: [12.2, 22.7], material: bond}
  - {name: hbm3, x: [25.6, 36.3], y: [52.3, 62.8], material: bond}
  - {name: hbm4, x: [38.7, 49.4], y: [12.2, 22.7], material: bond}
  - {name: hbm5, x: [38.7, 49.4], y: [52.3, 62.8], material: bond}
  - {name: hbm6, x: [51.8, 62.5], y: [12.2, 22.7], material: bond}
  - {name: hbm7, x: [51.8, 62.5], y: [52.3, 62.8], material: bond}
- name: dram4
  thickness: 0.045
  x: [10, 65]
  y: [11, 64]
  material: mould
  blocks:
  - {name: gpu0, x: [11.4, 37.3], y: [24, 51], material: silicon}
  - {name: gpu1, x: [37.7, 63.6], y: [24, 51], material: silicon}
  - {name: hbm0, x: [12.5, 23.2], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm1, x: [12.5, 23.2], y: [52.3, 62.8], material: silicon, power: p_dram}
  - {name: hbm2, x: [25.6, 36.3], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm3, x: [25.6, 36.3], y: [52.3, 62.8], material: silicon, power: p_dram}
  - {name: hbm4, x: [38.7, 49.4], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm5, x: [38.7, 49.4], y: [52.3, 62.8], material: silicon, power: p_dram}
  - {name: hbm6, x: [51.8, 62.5], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm7, x: [51.8, 62.5], y: [52.3, 62.8], material: silicon, power: p_dram}
- name: bond5
  thickness: 0.015
  x: [10, 65]
  y: [11, 64]
  material: mould
  blocks:
  - {name: gpu0, x: [11.4, 37.3], y: [24, 51], material: silicon}
  - {name: gpu1, x: [37.7, 63.6], y: [24, 51], material: silicon}
  - {name: hbm0, x: [12.5, 23.2], y: [12.2, 22.7], material: bond}
  - {name: hbm1, x: [12.5, 23.2], y: [52.3, 62.8], material: bond}
  - {name: hbm2, x: [25.6, 36.3], y: [12.2, 22.7], material: bond}
  - {name: hbm3, x: [25.6, 36.3], y: [52.3, 62.8], material: bond}
  - {name: hbm4, x: [38.7, 49.4], y: [12.2, 22.7], material: bond}
  - {name: hbm5, x: [38.7, 49.4], y: [52.3, 62.8], material: bond}
  - {name: hbm6, x: [51.8, 62.5], y: [12.2, 22.7], material: bond}
  - {name: hbm7, x: [51.8, 62.5], y: [52.3, 62.8], material: bond}
- name: dram5
  thickness: 0.045
  x: [10, 65]
  y: [11, 64]
  material: mould
  blocks:
  - {name: gpu0, x: [11.4, 37.3], y: [24, 51], material: silicon}
  - {name: gpu1, x: [37.7, 63.6], y: [24, 51], material: silicon}
  - {name: hbm0, x: [12.5, 23.2], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm1, x: [12.5, 23.2], y: [52.3, 62.8], material: silicon, power: p_dram}
  - {name: hbm2, x: [25.6, 36.3], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm3, x: [25.6, 36.3], y: [52.3, 62.8], material: silicon, power: p_dram}
  - {name: hbm4, x: [38.7, 49.4], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm5, x: [38.7, 49.4], y: [52.3, 62.8], material: silicon, power: p_dram}
  - {name: hbm6, x: [51.8, 62.5], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm7, x: [51.8, 62.5], y: [52.3, 62.8], material: silicon, power: p_dram}
- name: bond6
  thickness: 0.015
  x: [10, 65]
  y: [11, 64]
  material: mould
  blocks:
  - {name: gpu0, x: [11.4, 37.3], y: [24, 51], material: silicon}
  - {name: gpu1, x: [37.7, 63.6], y: [24, 51], material: silicon}
  - {name: hbm0, x: [12.5, 23.2], y: [12.2, 22.7], material: bond}
  - {name: hbm1, x: [12.5, 23.2], y: [52.3, 62.8], material: bond}
  - {name: hbm2, x: [25.6, 36.3], y: [12.2, 22.7], material: bond}
  - {name: hbm3, x: [25.6, 36.3], y: [52.3, 62.8], material: bond}
  - {name: hbm4, x: [38.7, 49.4], y: [12.2, 22.7], material: bond}
  - {name: hbm5, x: [38.7, 49.4], y: [52.3, 62.8], material: bond}
  - {name: hbm6, x: [51.8, 62.5], y: [12.2, 22.7], material: bond}
  - {name: hbm7, x: [51.8, 62.5], y: [52.3, 62.8], material: bond}
- name: dram6
  thickness: 0.045
  x: [10, 65]
  y: [11, 64]
  material: mould
  blocks:
  - {name: gpu0, x: [11.4, 37.3], y: [24, 51], material: silicon}
  - {name: gpu1, x: [37.7, 63.6], y: [24, 51], material: silicon}
  - {name: hbm0, x: [12.5, 23.2], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm1, x: [12.5, 23.2], y: [52.3, 62.8], material: silicon, power: p_dram}
  - {name: hbm2, x: [25.6, 36.3], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm3, x: [25.6, 36.3], y: [52.3, 62.8], material: silicon, power: p_dram}
  - {name: hbm4, x: [38.7, 49.4], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm5, x: [38.7, 49.4], y: [52.3, 62.8], material: silicon, power: p_dram}
  - {name: hbm6, x: [51.8, 62.5], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm7, x: [51.8, 62.5], y: [52.3, 62.8], material: silicon, power: p_dram}
- name: bond7
  thickness: 0.015
  x: [10, 65]
  y: [11, 64]
  material: mould
  blocks:
  - {name: gpu0, x: [11.4, 37.3], y: [24, 51], material: silicon}
  - {name: gpu1, x: [37.7, 63.6], y: [24, 51], material: silicon}
  - {name: hbm0, x: [12.5, 23.2], y: [12.2, 22.7], material: bond}
  - {name: hbm1, x: [12.5, 23.2], y: [52.3, 62.8], material: bond}
  - {name: hbm2, x: [25.6, 36.3], y: [12.2, 22.7], material: bond}
  - {name: hbm3, x: [25.6, 36.3], y: [52.3, 62.8], material: bond}
  - {name: hbm4, x: [38.7, 49.4], y: [12.2, 22.7], material: bond}
  - {name: hbm5, x: [38.7, 49.4], y: [52.3, 62.8], material: bond}
  - {name: hbm6, x: [51.8, 62.5], y: [12.2, 22.7], material: bond}
  - {name: hbm7, x: [51.8, 62.5], y: [52.3, 62.8], material: bond}
- name: dram7
  thickness: 0.2
  x: [10, 65]
  y: [11, 64]
  material: mould
  blocks:
  - {name: gpu0, x: [11.4, 37.3], y: [24, 51], material: silicon}
  - {name: gpu1, x: [37.7, 63.6], y: [24, 51], material: silicon}
  - {name: hbm0, x: [12.5, 23.2], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm1, x: [12.5, 23.2], y: [52.3, 62.8], material: silicon, power: p_dram}
  - {name: hbm2, x: [25.6, 36.3], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm3, x: [25.6, 36.3], y: [52.3, 62.8], material: silicon, power: p_dram}
  - {name: hbm4, x: [38.7, 49.4], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm5, x: [38.7, 49.4], y: [52.3, 62.8], material: silicon, power: p_dram}
  - {name: hbm6, x: [51.8, 62.5], y: [12.2, 22.7], material: silicon, power: p_dram}
  - {name: hbm7, x: [51.8, 62.5], y: [52.3, 62.8], material: silicon, power: p_dram}
- {name: tim, thickness: 0.06, x: [10, 65], y: [11, 64], material: tim}
- {name: lid, thickness: t_lid, x: [2, 73], y: [2, 73], material: copper}
boundaries:
- {face: top, convection: h, ambient: 308}
outputs:
  t_gpu: {max: temperature, in: base.gpu0}
  t_hbm_inner: {max: temperature, in: base.hbm2}
  t_hbm_outer: {max: temperature, in: base.hbm0}
  t_dram: {max: temperature, in: dram0.hbm2}
sweep: {sampler: sobol, points: 128, seed: 1}
