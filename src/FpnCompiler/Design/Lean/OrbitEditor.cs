using System.Numerics;
using FpnCompiler.Codes;
using FpnCompiler.Hooks;

namespace FpnCompiler.Design.Lean;

/// <summary>
/// Keeps the gadgets of each orbit alike, so that a change serves the whole orbit and a light error has many images to
/// be found by. Where no tree within the degree limit will do, a face gets a <see cref="Star"/>.
/// </summary>
internal sealed class OrbitEditor : TemplateEditor, IGadgetEditor
{
    private readonly ImmutableArray<GadgetChoice> choices;
    private readonly FaceOrbits orbits;
    private readonly Dictionary<int, Star> stars = [];

    public OrbitEditor(LeanLayout layout, FaceOrbits orbits)
        : base(layout)
    {
        (choices, this.orbits) = (layout.Choices, orbits);
        foreach (int original in orbits.Originals)
        {
            orbits.Copy(original);
        }
    }

    /// <summary>The last stands for a star, whatever that adds.</summary>
    public override int MostAddedFlags => base.MostAddedFlags + 1;

    public override bool TryMeet(int gadget, FaultRequirement[] requirements, int addedFlags)
    {
        if (addedFlags == MostAddedFlags)
        {
            return StrongerStars(gadget).Any(star => TryStar(gadget, star, requirements));
        }

        bool isMet = stars.TryGetValue(gadget, out Star? present)
            ? addedFlags == 0 && MayTry(choices[gadget], present.Size) && TryStar(gadget, present, requirements)
            : base.TryMeet(gadget, requirements, addedFlags);
        orbits.Copy(gadget);
        return isMet;
    }

    /// <summary>The stars that tolerate more faults than a face's gadget is known to, weakest first.</summary>
    public IEnumerable<Star> StrongerStars(int gadget) => Star
        .Ascending(choices[gadget].Size.Weight, choices[gadget].Size.Shared)
        .Where(star => star.Tolerance > (stars.GetValueOrDefault(gadget)?.Tolerance ?? 0));

    public bool TryStar(int gadget, Star star, FaultRequirement[] requirements)
    {
        if (!TryLay(choices[gadget], star.Size, [star.Template], requirements))
        {
            return false;
        }

        stars[gadget] = star;
        orbits.Copy(gadget);
        return true;
    }

    public IEnumerable<int> RiskyOriginals(Basis basis) => Risky(basis).Intersect(orbits.Originals);

    public bool HasListedShortcuts(int gadget) => choices[gadget].Arrangement.Template.ListedShortcuts.Count > 0;

    public ShortcutModel Shortcuts(CssCode code, Basis basis)
    {
        var model = new ShortcutModel(code, basis, orbits.QubitOrbits);
        foreach (int original in RiskyOriginals(basis))
        {
            GadgetTemplate template = choices[original].Arrangement.Template;
            model.IsPartial |= !template.ListsAllShortcuts;
            foreach (Shortcut shortcut in template.ListedShortcuts)
            {
                model.AddOrbit([.. orbits[original].Select(face => Image(face, shortcut))], shortcut.Faults);
            }
        }

        return model;
    }

    public IEnumerable<IErrorModel> Models(CssCode code, Basis basis)
    {
        ShortcutModel model = Shortcuts(code, basis);
        yield return model;
        if (model.IsPartial)
        {
            yield return HookModel.Of(code, basis, this);
        }
    }

    public GadgetError OnOriginal(GadgetError error)
    {
        int original = orbits.OriginalOf(error.Gadget);
        BigInteger onSlots = choices[error.Gadget].Arrangement.OnSlots(error.Error);
        return new GadgetError(original, choices[original].Arrangement.OnFace(onSlots));
    }

    private (GadgetError, int[]) Image(int face, Shortcut shortcut)
    {
        BigInteger error = choices[face].Arrangement.OnFace(shortcut.Error);
        return (new GadgetError(face, error), [.. HookErrors.Select(Qubits(face), error)]);
    }
}
