using FpnCompiler.Codes;
using FpnCompiler.Design.Passes;
using FpnCompiler.Hooks;
using FpnCompiler.Networks;

namespace FpnCompiler.Design.Lean;

/// <summary>
/// A network as faces, the pairs that they share, and a template on each. It is read from a network and gives one back.
/// Each face starts with the fewest ancillas that the degree limit needs.
/// </summary>
internal sealed class LeanLayout
{
    private readonly int maxDegree;
    private readonly int sharedCount;

    // The network's gadget for each face, with its data qubits numbered as in the code.
    private readonly ImmutableArray<Gadget> present;

    public LeanLayout(Network network, DesignContext context)
    {
        Code = network.Code;
        maxDegree = context.Target.MaxDegree;
        Library = TemplateLibrary.For(maxDegree);
        ImmutableArray<Face> faces = FacesOf(network);
        Dictionary<int, int> dataIndex =
            network.DataQubits.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        int Number(int qubit) => dataIndex.GetValueOrDefault(qubit, Code.N + qubit);
        present = [.. faces.Select(face => network.Gadgets[face.Checks[0]].Renamed(Number))];

        ImmutableArray<SharedPair> shared = [.. SharedPairs(faces)];
        sharedCount = shared.Length;
        ILookup<int, PairFlag> flagsOf = SharedPair.FlagsByFace(shared, firstFlag: Code.N);
        ILookup<int, int>[] detectorsAt =
            [.. Enum.GetValues<Basis>().Select(basis => HookModel.DetectorsAt(Code, basis))];
        Choices =
        [
            .. faces.Select((face, index) => new GadgetChoice(
                face, [.. flagsOf[index]], Library.Least(face.Qubits.Length, flagsOf[index].Count()),
                detectorsAt[(int)Code.Checks[face.Checks[0]].Basis])
            {
                Ring = context.DataSites is { } sites ? new FaceRing(face.Qubits, sites) : null,
            }),
        ];
    }

    public CssCode Code { get; }

    public TemplateLibrary Library { get; }

    public ImmutableArray<GadgetChoice> Choices { get; }

    /// <summary>Whether flagless gadgets of weight 4 allow as many gate orders as they can.</summary>
    public bool FreeOrders { get; init; }

    /// <summary>The qubits that it takes as it stands, proxies included.</summary>
    public int QubitCount
    {
        get
        {
            // Own ancillas are told apart by their face, as negative numbers. A shared flag's degree is 4.
            IEnumerable<(int Data, int Ancilla)> couplers = Choices.SelectMany((choice, index) =>
                choice.Face.Qubits.Select(qubit => (qubit, choice.SharedAncillaAt(qubit) ?? ~index)));
            int proxies = couplers.Distinct().CountBy(c => c.Data).Sum(degree => ProxiesFor(degree.Value, maxDegree))
                + (sharedCount * ProxiesFor(4, maxDegree));
            return Code.N + sharedCount + Choices.Sum(choice => choice.Size.Own) + proxies;
        }
    }

    /// <summary>The proxies that bring one qubit down to the degree limit.</summary>
    public static int ProxiesFor(int degree, int maxDegree) => degree <= maxDegree ? 0 : (degree - 3) / (maxDegree - 2);

    /// <summary>A flag can serve two faces in turn if each has one check, and their bases differ.</summary>
    public static bool MayShare(CssCode code, Face a, Face b) =>
        a.Checks is [int first] && b.Checks is [int second] && code.Checks[first].Basis != code.Checks[second].Basis;

    /// <summary>The templates that a face may take at a size.</summary>
    public ImmutableArray<GadgetTemplate> Templates(GadgetSize size) =>
        FreeOrders && size == TemplateLibrary.FreeOrderSize ? Library.FreeOrders : Library[size];

    /// <summary>Gives a face its first gadget.</summary>
    public void ChooseAfresh(GadgetChoice choice, Random random)
    {
        // Without a table no search can shape a gadget, so it gets the paper's share of flags.
        GadgetSize size = choice.Size;
        if (!size.HasTable)
        {
            choice.Size = size = size with { Own = Math.Max(size.Own, (size.Weight / 2) + 1 - size.Shared) };
        }

        ImmutableArray<int> steps = Code.Checks[choice.Face.Checks[0]].Steps;
        IEnumerable<int> byStep = Enumerable.Range(0, steps.Length).OrderBy(position => steps[position]);
        choice.Arrangement = FreeOrders && !steps.IsEmpty && size is { Shared: 0, Own: 1 }
            ? new Arrangement(Library[size][0], [.. byStep])
            : choice.ArrangeFreely(Templates(size), random);
    }

    /// <summary>Gives each face the template that the network has on it, or else a first gadget.</summary>
    public void KeepPresentGadgets()
    {
        var random = new Random(1);
        foreach ((GadgetChoice choice, Gadget gadget) in Choices.Zip(present))
        {
            GadgetSize size = choice.Size with { Own = gadget.Ancillas.Count() - choice.Size.Shared };
            IEnumerable<GadgetTemplate> templates = Library.Offers(size) ? Templates(size).Concat(Library[size]) : [];
            Arrangement? match = templates.Select(t => choice.Match(t, gadget)).FirstOrDefault(m => m is not null);
            if (match is not null)
            {
                (choice.Size, choice.Arrangement) = (size, match);
            }
            else
            {
                ChooseAfresh(choice, random);
            }
        }
    }

    public Network ToNetwork()
    {
        var gadgets = new Gadget[Code.Checks.Length];
        int nextAncilla = Code.N + sharedCount;
        foreach (GadgetChoice choice in Choices)
        {
            Gadget gadget = choice.ToGadget(nextAncilla);
            nextAncilla += choice.Size.Own;
            foreach (int check in choice.Face.Checks)
            {
                gadgets[check] = gadget with { Check = check, Basis = Code.Checks[check].Basis };
            }
        }

        return Phases.Assign(new Network(Code, [.. Enumerable.Range(0, Code.N)], [.. gadgets]));
    }

    /// <summary>An X and a Z check of one support are one face if they have one parity qubit.</summary>
    private static ImmutableArray<Face> FacesOf(Network network) =>
    [
        .. from face in Face.Merged(network.Code)
           from checks in face.Checks.GroupBy(check => network.Gadgets[check].Root)
           orderby checks.First()
           select face with { Checks = [.. checks] },
    ];

    /// <summary>The ancillas that touch the same two data qubits, and no others, for two faces; ascending.</summary>
    private IEnumerable<SharedPair> SharedPairs(ImmutableArray<Face> faces) =>
        from face in Enumerable.Range(0, faces.Length)
        from data in present[face].Contacts.GroupBy(contact => contact.Ancilla, contact => contact.Data)
        where data.Count() == 2
        group face by (Ancilla: data.Key, A: data.Min(), B: data.Max()) into users
        where users.Count() == 2 && MayShare(Code, faces[users.First()], faces[users.Last()])
        orderby users.Key
        select new SharedPair(users.Key.A, users.Key.B, users.First(), users.Last());
}
