using FpnCompiler.Files;

namespace FpnCompiler.Codes.Families;

/// <summary>A family with one code for each distance D, named <c>Name-D</c>.</summary>
internal sealed record SizedFamily(string Name, string Description, Func<double, double> Qubits, Func<int, (int, IEnumerable<Check>)> Make)
{
    public static ImmutableArray<SizedFamily> All { get; } =
    [
        new("surface", "rotated surface code [[D^2,1,D]]", d => d * d, PlanarCodes.Surface),
        new("toric", "toric code [[2D^2,2,D]]", d => 2 * d * d, PlanarCodes.Toric),
        new("color", "6.6.6 colour code [[(3D^2+1)/4,1,D]], D odd", d => ((3 * d * d) + 1) / 4, PlanarCodes.Hexagonal) { OddOnly = true },
        new("color-488", "4.8.8 colour code [[(D^2-1)/2+D,1,D]], D odd", d => (((d * d) - 1) / 2) + d, PlanarCodes.SquareOctagon)
        {
            OddOnly = true,
        },
        new("repetition", "repetition code of D qubits, against X errors only", d => d, PlanarCodes.Repetition) { ProtectsBothBases = false },
        new("bacon-shor", "Bacon-Shor subsystem code [[D^2,1,D]]", d => d * d, PlanarCodes.BaconShor) { IsSubsystem = true },
    ];

    public bool IsSubsystem { get; init; }

    public bool OddOnly { get; init; }

    public bool ProtectsBothBases { get; init; } = true;

    public static SizedFamily? Named(string name) =>
        All.FirstOrDefault(family => family.Name == (name == "color-666" ? "color" : name));

    public CodeDraft Draft(int distance, Place place)
    {
        if (distance < 2 || (OddOnly && distance % 2 == 0))
        {
            throw new InputException(place, $"the distance of a {Name} code must be {(OddOnly ? "odd and at least 3" : "at least 2")}");
        }

        CodeLimits.RequireQubits((long)Qubits(distance), place);
        (int n, IEnumerable<Check> checks) = Make(distance);
        CodeDraft draft = CodeDraft.Of($"{Name}-{distance}", n, checks, place, IsSubsystem);
        draft.Distance = ProtectsBothBases ? distance : null;
        return draft;
    }
}
