"""The solver against pylinkage, kinepy and exudyn, on mechanisms from the test cases."""

import io
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import redirect_stdout
from itertools import cycle
from typing import Any

import numpy as np

import mechkit as mk
from mechkit.linkage import FRAME, Mechanism, Motion, cycle_inputs

from .timing import CASES, ROOT, Row, compared, milliseconds, require_agreement, side_by_side

SPEED = 10.0
FIRST_RESULT = """
import math, sys
import mechkit as mk
motion = mk.sweep(mk.load(sys.argv[1]), [math.tau * (i + 1) / 360 for i in range(360)], 10)
print(motion.velocity("C")[0, 0])
"""


def rows() -> Iterator[Row]:
    yield _four_bar_with_new_lengths()
    yield _class_three_with_new_lengths()
    yield _kinematics(360, target=0.5)
    yield _kinematics(3600, target=1)
    yield _first_result()
    yield _reactions()
    yield from _higher_groups()


def _turn(count: int, start: float = 0.0) -> Any:
    return start + 2 * np.pi * np.arange(1, count + 1) / count


def _point_motion(motion: Motion, points: str) -> list[list[Any]]:
    kinds = (motion.position, motion.velocity, motion.acceleration)
    return [[kind(point) for point in points] for kind in kinds]


def _with_slider(name: str, length: int) -> Mechanism:
    """A test case in which the link BC, of this length, is a named dimension."""
    text = (CASES / f"{name}.toml").read_text(encoding="utf-8")
    text = text.replace(f"C = [{length}, 0]", 'C = ["BC", 0]', 1)
    return mk.loads(f"{text}\n[dimensions]\nBC = {length}\n")


def _in_turn(job: Callable[[float], Any], lengths: tuple[float, ...]) -> Callable[[], Any]:
    """The job with the next of these lengths on each call, as a slider would bring them."""
    coming = cycle(lengths)
    return lambda: job(next(coming))


def _four_bar_with_new_lengths() -> Row:
    from .pylinkage_job import job

    mech, inputs, lengths = _with_slider("crank_rocker", 350), _turn(360), (330.0, 350.0, 370.0)

    def ours(length: float) -> list[list[Any]]:
        return _point_motion(mk.sweep(mech.with_dimensions(BC=length), inputs, SPEED), "BC")

    def peer(length: float) -> Any:
        return job(360, SPEED, length / 1000)()

    for length in lengths:
        for found, theirs in zip(ours(length), peer(length)):
            require_agreement("pylinkage", found, theirs[:, 2:].swapaxes(0, 1), 1e-9)
    mine, other = side_by_side(_in_turn(ours, lengths), _in_turn(peer, lengths), rounds=600)
    return compared("four-bar: new lengths, then 360 positions", mine, "pylinkage", other, 0.5)


def _class_three_with_new_lengths() -> Row:
    # With a rod longer than 45.1 mm the crank no longer turns fully.
    mech, lengths = _with_slider("valve_six_bar", 45), (44.5, 44.75, 45.0)
    inputs = _turn(360, mech.sketch.input)
    # exudyn must be given the starting pose and velocities. Finding them is not counted.
    starts = {
        length: mk.sweep(mech.with_dimensions(BC=length), mech.sketch.input, SPEED)
        for length in lengths
    }

    def ours(length: float) -> list[list[Any]]:
        return _point_motion(mk.sweep(mech.with_dimensions(BC=length), inputs, SPEED), "F")

    def peer(length: float) -> Any:
        return _exudyn_job(starts[length], 360)()

    for length in lengths:
        require_agreement("exudyn", ours(length)[0][0], peer(length), 1e-6)
    mine, other = side_by_side(_in_turn(ours, lengths), _in_turn(peer, lengths), rounds=60)
    return compared("class III six-bar: new lengths, then 360 positions", mine, "exudyn", other, 5)


def _kinematics(count: int, target: float) -> Row:
    from .pylinkage_job import job

    mech, inputs, peer = mk.load(CASES / "crank_rocker.toml"), _turn(count), job(count, SPEED)

    def ours() -> list[list[Any]]:
        return _point_motion(mk.sweep(mech, inputs, SPEED), "BC")

    for found, theirs in zip(ours(), peer()):
        require_agreement("pylinkage", found, theirs[:, 2:].swapaxes(0, 1), 1e-9)
    mine, other = side_by_side(ours, peer)
    return compared(f"four-bar, same lengths, {count} positions", mine, "pylinkage", other, target)


def _first_result() -> Row:
    def process(*arguments: Any) -> Callable[[], float]:
        command = [sys.executable, *arguments]
        return lambda: float(subprocess.check_output(command, cwd=ROOT))

    ours = process("-c", FIRST_RESULT, CASES / "crank_rocker.toml")
    peer = process("-m", "benchmarks.pylinkage_job")
    require_agreement("pylinkage", ours(), peer(), 1e-9)
    mine, other = side_by_side(ours, peer, rounds=9)
    return compared("first result in a new process", mine, "pylinkage", other, 3)


def _reactions() -> Row:
    import kinepy
    from kinepy import units

    mech, inputs = mk.load(CASES / "crank_rocker.toml"), _turn(360)
    with redirect_stdout(io.StringIO()):
        units.set_unit(units.LENGTH, units.METER)
        system = kinepy.System()
        solids = {FRAME: system.ground} | {
            name: system.add_solid(name, link.mass, link.inertia, link.centre)
            for name, link in mech.links.items()
            if name != FRAME
        }
        pins = {
            pin: system.add_revolute(
                *(solids[link] for link in links), *(mech.links[link].points[pin] for link in links)
            )
            for pin, links in mech.pins.items()
        }
        system.add_gravity(mech.gravity)
        for load in mech.loads:
            if load.point:
                solids[load.link].add_force(load.force, mech.links[load.link].points[load.point])
            else:
                solids[load.link].add_torque(load.torque)
        system.pilot(pins["A"])
        system.block(pins["A"])
        system.compile()
        system.solve_kinematics(inputs)
        if pins["C"].point[1, 0] < 0:
            system.change_signs(-1)

    def ours() -> list[Any]:
        forces = mk.solve_forces(mk.sweep(mech, inputs, SPEED))
        return [forces.reaction(pin, on=links[0]) for pin, links in mech.pins.items()]

    def peer() -> list[Any]:
        system.solve_dynamics(inputs, 2 * np.pi / SPEED)
        return [pin.force.T for pin in pins.values()]

    # kinepy takes accelerations from differences, so it is rougher and lacks the two ends.
    require_agreement("kinepy", np.array(ours())[:, 1:-1], np.array(peer())[:, 1:-1], 1e-3)
    mine, other = side_by_side(ours, peer)
    return compared("four-bar reactions, 360 positions", mine, "kinepy", other, 3)


def _higher_groups() -> Iterator[Row]:
    mech = mk.load(CASES / "valve_six_bar.toml")
    inputs = _turn(360, mech.sketch.input)
    peer = _exudyn_job(mk.sweep(mech, mech.sketch.input, SPEED), 360)

    def ours() -> list[list[Any]]:
        return _point_motion(mk.sweep(mech, inputs, SPEED), "F")

    require_agreement("exudyn", ours()[0][0], peer(), 1e-6)
    mine, other = side_by_side(ours, peer, rounds=30)
    yield compared("class III six-bar, same lengths, 360 positions", mine, "exudyn", other, 5)

    loader = mk.load(CASES / "loader.toml")
    stroke = cycle_inputs(loader, 400)[20:-20]
    moved, rubbed = side_by_side(
        lambda: _point_motion(mk.sweep(loader, stroke, 0.1), "E"),
        lambda: mk.solve_forces(mk.sweep(loader, stroke, 0.1)),
        rounds=30,
    )
    yield Row("class IV loader, 360 positions", milliseconds(moved), "", "")
    yield Row("the same with reactions and dry friction", milliseconds(rubbed), "", "")


def _exudyn_job(start: Motion, count: int) -> Callable[[], Any]:
    """Builds the model. Each call integrates one turn of the crank, and gives the spool's path."""
    import exudyn
    from exudyn import itemInterface as items

    container: Any = exudyn.SystemContainer()
    system = container.AddSystem()
    mech = start.mechanism
    bodies, nodes = {FRAME: system.AddObject(items.ObjectGround())}, {}
    for name in list(mech.links)[1:]:
        place = [*start.point(name, (0, 0))[0], start.angle(name)[0]]
        rates = [*start.point(name, (0, 0), 1)[0], start.omega(name)[0]]
        nodes[name] = system.AddNode(
            items.Rigid2D(referenceCoordinates=place, initialVelocities=rates)
        )
        body = items.RigidBody2D(physicsMass=0.05, physicsInertia=1e-5, nodeNumber=nodes[name])
        bodies[name] = system.AddObject(body)
    for pin, links in mech.pins.items():
        markers = [
            items.MarkerBodyPosition(
                bodyNumber=bodies[k], localPosition=[*mech.links[k].points[pin], 0]
            )
            for k in links
        ]
        system.AddObject(
            items.RevoluteJoint2D(markerNumbers=[system.AddMarker(m) for m in markers])
        )
    ground = system.AddNode(items.NodePointGround())

    def hold(link: str, coordinate: int, **options: Any) -> None:
        ends = (ground, 0), (nodes[link], coordinate)
        markers = [
            system.AddMarker(items.MarkerNodeCoordinate(nodeNumber=n, coordinate=c))
            for n, c in ends
        ]
        system.AddObject(items.CoordinateConstraint(markerNumbers=markers, **options))

    hold("spool", 1)
    hold("spool", 2)
    hold("crank", 2, velocityLevel=True, offset=SPEED)
    position = exudyn.OutputVariableType.Position
    sensor = system.AddSensor(
        items.SensorNode(
            nodeNumber=nodes["spool"],
            outputVariableType=position,
            storeInternal=True,
            writeToFile=False,
        )
    )
    system.Assemble()
    settings: Any = exudyn.SimulationSettings()
    settings.timeIntegration.numberOfSteps = count
    settings.timeIntegration.endTime = 2 * np.pi / SPEED
    settings.timeIntegration.verboseMode = 0
    settings.solutionSettings.writeSolutionToFile = False
    settings.solutionSettings.sensorsWritePeriod = 0

    def run() -> Any:
        container.GetSystem(0).SolveDynamic(settings)
        return system.GetSensorStoredData(sensor)[1:, 1:3]

    return run
