using FpnCompiler.Codes;
using FpnCompiler.Design.Placement;
using FpnCompiler.Geometry;

namespace FpnCompiler.Design.MidCycle;

/// <summary>Finds the places on a chip's grid where a halfway code fits best.</summary>
internal static class GridPatches
{
    // A patch may overhang the chip, as if on dead qubits. Beyond this share it is not the code that was asked for.
    private const double MostMissing = 0.2;
    private const int MissingQubitCost = 60 * ChipGraph.Unit;
    private const int MissingConnectionCost = 4 * ChipGraph.Unit;

    // Cells looked at on each grid. Of a chip too large for this only the middle is searched.
    private const int MostLookups = 2_000_000;

    /// <summary>The patches of the places whose parts are best by the calibration.</summary>
    /// <param name="code">The code that was asked for.</param>
    /// <param name="target">The chip, or the degree limit.</param>
    /// <param name="costs">The costs of its parts.</param>
    /// <param name="places">How many places to take.</param>
    public static IEnumerable<Patch> Of(CssCode code, Target target, PartCosts costs, int places)
    {
        ImmutableArray<GridCode> codes = GridCode.Of(code);
        if (target.Chip is not { } chip || codes.IsEmpty)
        {
            return codes.SelectMany(halfway =>
                Defects.Patches(new GridPlace(halfway, ChipGrid.Perfect(halfway, target.MaxDegree), Offset: default)));
        }

        IEnumerable<GridPlace> ranked =
            from grid in ChipGrid.Of(chip)
            from halfway in codes
            from offset in Offsets(halfway, grid)
            let place = new GridPlace(halfway, grid, offset)
            where halfway.Cells.Count(cell => place.QubitAt(cell) < 0) <= MostMissing * halfway.Cells.Length
            orderby Cost(place, costs)
            select place;
        return ranked.DistinctBy(Footprint).Select(place => Defects.Patches(place).ToArray())
            .Where(patches => patches.Length > 0).Take(places).SelectMany(patches => patches);
    }

    private static IEnumerable<Cell> Offsets(GridCode code, ChipGrid grid)
    {
        static Cell Mean(IReadOnlyCollection<Cell> cells) =>
            new((int)cells.Average(cell => cell.X), (int)cells.Average(cell => cell.Y));
        Cell middle = Mean(grid.Qubits.Keys);
        Cell centre = Mean(code.Cells);

        // The centre itself may fall on a dead qubit.
        return grid.Qubits.Keys.SelectMany(cell => new[] { cell, cell + Cell.Directions[0] }).Distinct()
            .OrderBy(middle.StepsTo).Take(MostLookups / code.Cells.Length).Select(cell => cell - centre);
    }

    private static long Cost(GridPlace place, PartCosts costs)
    {
        long cost = 0;
        foreach (Cell cell in place.Code.Cells)
        {
            int qubit = place.QubitAt(cell);
            cost += qubit < 0 ? MissingQubitCost : costs.Waiting(qubit) + (costs.Reading(qubit) / 2);
            foreach (Cell step in qubit < 0 ? [] : Cell.Directions)
            {
                Connection? connection = place.Grid.Between(qubit, place.QubitAt(cell + step));
                cost += Math.Min(MissingConnectionCost, connection is null ? int.MaxValue : costs.Couplers(connection));
            }
        }

        return cost;
    }

    /// <summary>Equal for places, on two grids of one chip, that give each check the same qubits.</summary>
    private static string Footprint(GridPlace place) => string.Join(';', place.Code.Code.Checks
        .Select(check => $"{check.Basis}{string.Join(' ', place.QubitsOf(check))}").Order(StringComparer.Ordinal));
}
