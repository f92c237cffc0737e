from dataclasses import replace

import numpy as np
import pytest
import skfem
from scipy import sparse
from scipy.sparse.linalg import spsolve
from skfem.models.elasticity import linear_elasticity

from gearmesh.analysis.unloaded import solved_of
from gearmesh.elasticity.condensation import Slab, condense
from gearmesh.elasticity.elements import NODES, Elastic, FreeSide, element_nodes, is_node, stiffnesses
from gearmesh.elasticity.halfspace import layer_depth_ratio, mirror_factor
from gearmesh.elasticity.lattice import SHORT_GRAIN, USUAL_GRAIN, sector_lattice
from gearmesh.elasticity.ring import Ring
from gearmesh.elasticity.slabs import Slabs
from gearmesh.elasticity.tooth_model import ToothLoads, tooth_models
from support import analysis

STEEL = Elastic(210e3, 0.3)


def tooth_model(body, material, fineness=1):
    return tooth_models([body], [material], fineness)[0]


def element_matrices(lattice):
    """(elements, 60, 60), by node and then by direction."""
    nodes = lattice.reshape(3, -1).T[element_nodes(lattice.shape[1:])].reshape(-1, 20, 3)
    return stiffnesses(nodes, STEEL).transpose(0, 3, 1, 4, 2).reshape(-1, 60, 60)


def numbers(lattice):
    return np.arange(lattice[0].size).reshape(lattice.shape[1:])


def box(*corners):
    axes = [np.interp(np.arange(2 * len(axis) - 1) / 2, np.arange(len(axis)), axis) for axis in corners]
    return np.array(np.meshgrid(*axes, indexing="ij"))


def test_the_stiffness_is_scikit_fem_s():
    shear = np.array([[1.0, 0.3, 0.1], [0, 2, 0.4], [0.2, 0, 0.7]])
    cube = skfem.MeshHex.init_tensor(*[np.array([0.0, 2])] * 3)
    basis = skfem.Basis(skfem.MeshHex(shear @ cube.p, cube.t), skfem.ElementVector(skfem.ElementHexS2()), intorder=5)
    places = np.linalg.solve(shear, basis.doflocs[:, ::3]).round().T.tolist()
    order = (3 * np.array([places.index(node) for node in NODES.tolist()])[:, None] + np.arange(3)).ravel()
    theirs = linear_elasticity(*STEEL.lame).assemble(basis).toarray()[order[:, None], order]
    assert np.allclose(element_matrices(np.tensordot(shear, np.indices((3, 3, 3)), 1))[0], theirs, atol=1e-5)


def test_a_cantilever():
    lattice = box([0, 1, 2], np.linspace(0, 40, 11), [0, 1, 2])
    material = Elastic(1000.0, 0.0)
    tip = numbers(lattice)[:, -1][is_node(lattice.shape[1:])[:, -1]]
    slab = Slab(
        lattice, lattice[1] == 0, tip, np.tile([0.0, 0, 1], (len(tip), 1)), read=numbers(lattice)[..., 0].ravel()
    )
    condensate, interior = condense(slab, material)
    shares = np.full((len(tip), 1), 1 / len(tip))
    assert (shares.T @ condensate.compliance @ shares).item() == pytest.approx(40**3 / (3000 * 4 / 3), rel=0.003)
    moved = interior.displacements(np.zeros((0, 1)), shares)
    stress = FreeSide.of(lattice[..., 0], material, np.array([0.5]), np.array([0.5])).greatest_stress(moved)
    assert stress[0, 0, 0, 4, 0] == pytest.approx(22 / (8 / 6), rel=0.01)


@pytest.mark.parametrize(("count", "spacing", "error"), [(5, 1.0, 1e-4), (24, 1.0, 1e-4), (24, 1.6, 0.005)])
def test_one_sector_gives_the_whole_ring(count, spacing, error):
    """Against the ring assembled whole. Its sectors are twisted, and the loads lean, so that nothing is symmetric."""

    def ring(sectors):
        z, radius, turn = box([0, 3, 6], [10, 14, 17, 20], np.arange(2 * sectors + 1) * np.pi / count)
        return np.array([radius * np.cos(turn + 0.03 * z), radius * np.sin(turn + 0.03 * z), z])

    def leaning(sector):
        angle = 2 * np.pi * sector / count + 1
        return np.array([np.cos(angle), np.sin(angle), 0.3])

    one, whole = ring(1), ring(count)
    inner = is_node(one.shape[1:])[:, 1:, 0]
    seams = np.concatenate([numbers(one)[:, 1:, side][inner] for side in (0, -1)])
    at_bore = np.indices(one.shape[1:])[1] == 0
    slab = Slab(
        one, at_bore, numbers(one)[[0, 4], -1, 2], np.array([leaning(0)] * 2), seams, numbers(one)[..., 0].ravel()
    )
    sector, interior = condense(slab, STEEL)
    ours = Ring.of(sector, count, spacing)

    joined = numbers(whole)
    joined[..., -1] = joined[..., 0]
    unknowns = (3 * joined.ravel()[element_nodes(joined.shape), None] + np.arange(3)).reshape(-1, 60)
    matrix = sparse.coo_array(
        (element_matrices(whole).ravel(), (unknowns.repeat(60), np.tile(unknowns, 60).ravel()))
    ).tocsc()
    free = np.setdiff1d(unknowns, 3 * joined[:, 0, :, None] + np.arange(3))
    forces, moved = np.zeros((2, joined.size, 3))
    forces[joined[0, -1, 2]] = leaning(0)
    moved.ravel()[free] = spsolve(matrix[free][:, free], forces.ravel()[free])
    for apart in (-2, -1, 0, 1, 2):
        theirs = moved[joined[[0, 4], -1, 4 * (apart % count) + 2]] @ leaning(apart)
        figures = (ours.coupling(apart) + sector.compliance * (apart == 0))[:, 0]
        assert figures == pytest.approx(theirs, abs=error * moved[joined[0, -1, 2]] @ leaning(0))

    kept = ours.kept([np.array([0, 1])], np.array([[1.0, 0], [0, 0]]))
    first_seam = interior.displacements(kept[:, :1], np.array([[1.0], [0]]))[..., 0]
    assert first_seam == pytest.approx(moved[joined[..., 0].ravel()], abs=error * np.abs(moved).max())


def strip_deflections(along, loaded, held, material=STEEL):
    """Of the top's middle line, under a unit pressure on |y| < 0.1 for the layers `loaded`. The depth is 1."""
    across = np.array([0.1, 0.2, 0.4, 0.8, 1.6, 4])
    lattice = box(along, [*-across[::-1], 0, *across], [0, 0.06, 0.2, 0.5, 1])
    nodes, forces = numbers(lattice)[..., 0], np.zeros(lattice.shape[1:3])
    for layer in loaded:
        for row in (5, 6):
            forces[2 * layer : 2 * layer + 3, 2 * row : 2 * row + 3] += (
                np.array([[-1, 4, -1], [4, 0, 4], [-1, 4, -1]]) * 0.1 * np.diff(along)[layer] / 12
            )
    chosen = forces != 0
    downward = np.tile([0.0, 0, 1], (chosen.sum(), 1))
    slab = Slab(lattice, (lattice[2] == 1) | held(lattice), nodes[chosen], downward, read=nodes[:, 12])
    return condense(slab, material)[1].displacements(np.zeros((0, 1)), forces[chosen, None])[:, 2, 0]


def test_a_held_layer_is_a_half_space_against_a_greater_depth():
    figures = strip_deflections(np.linspace(-7, 7, 15), range(1, 13), lambda lattice: np.abs(lattice[0]) == 7)[14]
    expected = 2 * 0.2 * 0.91 / (np.pi * 210e3) * (np.log(layer_depth_ratio(0.3) / 0.1) + 1 - 1 / 1.4)
    assert figures == pytest.approx(expected, rel=0.015)


@pytest.mark.parametrize("poisson_ratio", [0.2, 0.3, 0.4])
def test_the_mirror_factor_against_elements(poisson_ratio):
    """A short strip that ends at a free end, beside the same strip in the midst of the solid."""
    half, material = np.array([0, 0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 1.6, 4]), Elastic(210e3, poisson_ratio)
    at_an_end = strip_deflections(half, range(4), lambda lattice: lattice[0] == 4, material)[:9]
    both = strip_deflections(
        np.concatenate([-half[:0:-1], half]), range(8, 12), lambda lattice: np.abs(lattice[0]) == 4, material
    )
    factor = (at_an_end - both[16:25]) / both[16:7:-1]
    assert factor == pytest.approx(np.full(9, mirror_factor(poisson_ratio)), rel=0.12)


def line_load(model, piece):
    stations = np.linspace(*model.tooth.gear.face, 201)[1::2]
    points, weights = model.weights(piece, np.full(100, (piece.start + piece.end) / 2), stations)
    return np.bincount(points.ravel(), weights.ravel(), len(model.depths)) / 100


def test_a_smaller_bore_adds_the_twist_of_a_disc():
    figures = []
    for bore in (20, 60):
        solved = solved_of(analysis("spur", wheel__bore=bore))
        model = tooth_model(solved.bodies[1], STEEL)
        loads = line_load(model, model.tooth.gear.profile[-1])
        figures.append(loads @ (model.compliance(0) + model.compliance(12)) @ loads / 2)  # opposite teeth: no bending
    lever = solved.pair.toothing.involutes[1].base_radius
    assert figures[0] - figures[1] == pytest.approx(
        lever**2 * (10**-2 - 30**-2) / (4 * np.pi * STEEL.lame[1] * 14), rel=0.03
    )


def test_a_hub_or_a_rim_stiffens_a_thin_wheel():
    def softness(**hub):
        model = tooth_model(solved_of(analysis("hypoid-90", **hub)).bodies[1], STEEL)
        loads = line_load(model, model.tooth.gear.profile[-1])
        return loads @ model.compliance(0) @ loads

    assert max(softness(wheel__hub__diameter=130, wheel__hub__length=20), softness(wheel__rim=7)) < 0.9 * softness()


def dense_stiffness(lattice):
    """Assembled whole, by point and then by direction."""
    unknowns = (3 * element_nodes(lattice.shape[1:])[..., None] + np.arange(3)).reshape(-1, 60)
    places = unknowns.repeat(60), np.tile(unknowns, 60).ravel()
    return sparse.coo_array((element_matrices(lattice).ravel(), places)).toarray()


@pytest.mark.parametrize("ratio", [0, 1, np.inf], ids=["factors", "mixed", "folded"])
def test_every_way_back_into_a_slab_is_a_direct_solution(ratio):
    lattice = box(np.arange(7), np.arange(6), [0, 1, 2])
    loaded = numbers(lattice)[::2, -1, 0]
    read = numbers(lattice)[..., 0].ravel()
    slab = Slab(lattice, lattice[1] == 0, loaded, np.tile([0.6, 0, 0.8], (7, 1)), read=read)
    slab.__dict__["dissection"] = replace(slab.dissection, whole=slab.dissection.whole.with_folds(ratio))
    amplitudes = np.arange(7.0)[:, None]
    ours = condense(slab, STEEL)[1].displacements(np.zeros((0, 1)), amplitudes)[..., 0]

    free = (is_node(slab.held.shape) & ~slab.held).ravel().repeat(3)
    forces, moved = np.zeros((2, slab.held.size, 3))
    forces[loaded] = amplitudes * slab.directions
    moved.ravel()[free] = np.linalg.solve(dense_stiffness(lattice)[np.ix_(free, free)], forces.ravel()[free])
    assert ours == pytest.approx(moved[read], abs=1e-5 * moved.max())


def double_harmonic(sector, teeth, harmonic):
    """(loads, loads): one harmonic of the ring's compliance, solved for every load in double precision."""
    angle = 2 * np.pi / teeth
    turn = np.array([[np.cos(angle), -np.sin(angle), 0], [np.sin(angle), np.cos(angle), 0], [0, 0, 1]])
    nodes = len(sector.stiffness) // 6
    both_seams = np.vstack([np.eye(3 * nodes), np.kron(np.eye(nodes), np.exp(1j * harmonic * angle) * turn)])
    forces = both_seams.conj().T @ sector.reactions
    return forces.conj().T @ np.linalg.solve(both_seams.conj().T @ sector.stiffness @ both_seams, forces)


@pytest.mark.parametrize("teeth", [(16, 24), (160, 400)], ids=["stout", "thin"])
def test_single_precision_and_master_loads_lose_nothing(teeth):
    """With single precision throughout, the thin wheel would be 30 % off."""
    body = solved_of(analysis("spur", pair__teeth=teeth)).bodies[1]
    ring = tooth_model(body, STEEL).ring
    assert len(ring.masters) < ring.masters.shape[1] / 2
    sector = condense(Slabs.of(body, 1, USUAL_GRAIN).sector, STEEL, np.float64)[0]
    couplings = np.array([ring.coupling(apart) for apart in range(ring.count)])
    for harmonic, ours in enumerate(np.fft.fft(couplings, axis=0)[:4]):
        expected = double_harmonic(sector, ring.count, harmonic)
        assert np.abs(ours - expected).max() < 0.005 * np.abs(expected).max()


def test_a_steep_tooth_s_elements_enter_its_fillet_squarely():
    """A section square to the axis enters it at about 20°."""
    lattice = sector_lattice(solved_of(analysis("reducer-80")).bodies[0], 1, SHORT_GRAIN)
    middle = len(lattice.stations) // 2
    corner = lattice.points[:, middle : middle + 2, 2 * lattice.rim_rows + 4, :2]
    along = corner[:, 1, 0] - corner[:, 0, 0]
    inward = corner[:, 0, 1] - corner[:, 0, 0]
    assert abs(along @ inward) < 0.2 * np.linalg.norm(along) * np.linalg.norm(inward)


def test_the_mesh_has_converged():
    body = solved_of(analysis("spur")).bodies[0]
    figures = []
    for fineness in (1, 2):
        model = tooth_model(body, STEEL, fineness)
        loads = line_load(model, body.tooth.gear.profile[-1])
        stress = model.stresses([ToothLoads(np.zeros(1, int), loads[None])]).fillet[0]
        figures.append((loads @ model.compliance(0) @ loads, stress[len(stress) // 2]))
    assert figures[0] == pytest.approx(figures[1], rel=0.03)
