"""A file that uses every key, and the helpers that the reader's tests share."""

import pytest

from mechkit import MechkitError

FULL = """name = "Press"
unit = "mm"
gravity = [0, "-g"]
[dimensions]
BC = "4 * AB"
AB = "H / 2"
H = 160
e = 20
k = 0.35
tilt = 30
g = 10
F = 2000
[links.frame]
points = { A = [0, 0], K = [600, "e"] }
[links.crank]
points = { A = [0, 0], B = ["AB", 0] }
mass = 2
centre = [0, 0]
[links.rod]
points.P = { from = "S2", distance = 25, angle_deg = "tilt" }
points.B = [0, 0]
points.C = ["BC", 0]
points.S2 = ["k * BC", 0]
centre = "S2"
mass_per_metre = 20
[links.ram]
points = { C = [0, 0] }
weight = 700
[slides]
guide = { link = "ram", on = "frame", through = "K", contacts = { link = ["-e", 40] } }
[driver]
link = "crank"
[sketch]
angle_deg = 45
points = { C = ["BC", 0] }
[friction]
B = { mu = "0.12", radius = "e / 2" }
[[loads]]
link = "ram"
point = "C"
force = ["-F", 0]
during = "increasing"
by_travel = [[0, 0], ["H / 4", 1], [160, 1]]
[[loads]]
link = "ram"
pressure_MPa = 1.1
bore = 78
phase_deg = 180
s = [0, 0.5, 1]
expansion = [1, 0.3, 0.1]
discharge = [[1, 0.1], [0, 0.05]]
[[loads]]
link = "ram"
diagram_of = "ram"
bore = 50
head = "high"
[[loads]]
link = "rod"
point = "P"
weight = 50
resisting_force = 100
[[loads]]
link = "crank"
torque = -5
by_angle = [[0, 0], [720, 1]]
[[springs]]
between = ["C", "K"]
stiffness = 4530
free_length = "H / 2"
[motor]
inertia = 0.2
rpm = 950
power_kW = 1.5
idle_rpm = 1000
[project]
rpm = -72
delta = "1/20"
position = "7'"
positions = 24
start_deg = 90
true_motion = true
balancing = "force"
"""


def full(old, new):
    assert old in FULL
    return FULL.replace(old, new, 1)


def refusal(read, *args, **keywords):
    with pytest.raises(MechkitError) as caught:
        read(*args, **keywords)
    return str(caught.value)
