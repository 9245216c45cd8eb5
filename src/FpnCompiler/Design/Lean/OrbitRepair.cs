using FpnCompiler.Codes;
using FpnCompiler.Hooks;

namespace FpnCompiler.Design.Lean;

/// <summary>
/// Repairs a layout one orbit of faces at a time. If the budget ends with a known light error, the gadgets in it become
/// stronger stars, and in the end all become stars that cannot lower the distance.
/// </summary>
internal sealed class OrbitRepair
{
    // How often the repair is taken up again, after stars have replaced the gadgets of the errors that it left.
    private const int Retries = 2;

    // Orbits of light errors that chance alone may be expected to make, where no proof rules them out.
    private const double MostExpected = 0.25;

    private readonly CssCode code;
    private readonly int symmetries;
    private readonly OrbitEditor editor;
    private readonly DistanceRepair repair;

    public OrbitRepair(LeanLayout layout, FaceOrbits orbits, int effort)
    {
        (code, symmetries) = (layout.Code, orbits.Order);
        editor = new OrbitEditor(layout, orbits);
        repair = new DistanceRepair(code, editor, effort);
    }

    /// <summary>Whether the gadgets as they are have a light error, or likely have one.</summary>
    public bool HasDoubt(Basis basis, int distance) =>
        repair.Search(basis, distance).Count > 0 || IsErrorLikely(basis, distance);

    /// <inheritdoc cref="DistanceRepair.Run"/>
    public int Run(Basis basis, int distance)
    {
        for (int retry = 0; ; retry++)
        {
            List<Witness> left = repair.Run(basis, distance) > 0 ? repair.Search(basis, distance) : [];
            distance = left.Select(witness => witness.Weight).Append(distance).Min();
            left.RemoveAll(witness => witness.Faults >= distance);
            if (left.Count == 0 && !IsErrorLikely(basis, distance))
            {
                return 0;
            }

            if (retry == Retries)
            {
                return FallBack(basis, distance);
            }

            Strengthen(left.SelectMany(witness => witness.Shortcuts, (_, part) => part.Gadget).Distinct());
            bool isStronger = true;
            while (isStronger && IsErrorLikely(basis, distance))
            {
                isStronger = Strengthen(editor.RiskyOriginals(basis).Where(editor.HasListedShortcuts));
            }
        }
    }

    private bool IsErrorLikely(Basis basis, int distance) =>
        !repair.IsProven && editor.Shortcuts(code, basis).ExpectedByChance(distance) > MostExpected * symmetries;

    /// <summary>Gives each gadget the next star that undoes no repair, and says whether any got one.</summary>
    private bool Strengthen(IEnumerable<int> gadgets)
    {
        bool isStronger = false;
        foreach (int gadget in gadgets.ToList())
        {
            isStronger |= editor.TryMeet(gadget, repair.Requirements(gadget), editor.MostAddedFlags);
        }

        return isStronger;
    }

    /// <summary>Returns the distance still lost, as where a check is too heavy for a strong enough star.</summary>
    private int FallBack(Basis basis, int distance)
    {
        foreach (int gadget in editor.RiskyOriginals(basis).ToList())
        {
            // A shortcut of as many faults as the distance does no harm.
            IEnumerable<Star> stars = editor.StrongerStars(gadget);
            if ((stars.FirstOrDefault(star => star.Tolerance >= distance - 1) ?? stars.LastOrDefault()) is { } safest)
            {
                editor.TryStar(gadget, safest, repair.Requirements(gadget));
            }
        }

        return distance - repair.Search(basis, distance).Select(witness => witness.Faults).Append(distance).Min();
    }
}
