using System.Text.RegularExpressions;
using Mono.Cecil;

namespace FpnCompiler.Cli.Tests;

/// <summary>Reads from the built libraries which types use which, and from the source which folder holds each.</summary>
public partial class ArchitectureTests
{
    private const string Top = "";

    // Lowest first.
    private static readonly string[] CompilerFolders =
    [
        "Layers", "Geometry", "Targets", "Networks", "Hooks", "Scheduling", "Protocols", "Design", "Lowering", "Noise",
        "Emit", "Selection", Top,
    ];

    public static TheoryData<string> Libraries =>
        [.. Directory.GetDirectories(Path.Combine(Outside.Root, "src"), "FpnCompiler*").Select(path => Path.GetFileName(path)).Except(["FpnCompiler.Cli"])];

    [Fact]
    public void NoFolderOfTheCompilerUsesOneAboveIt()
    {
        static int Level(string folder) => Array.IndexOf(CompilerFolders, folder.Split('/')[0]);
        List<Use> uses = Uses("FpnCompiler");
        Assert.Contains(uses, use => (use.From, use.To) == ("Lowering", "Protocols"));
        Assert.Empty(uses.Where(use => Level(use.To) < 0 || Level(use.From) < Level(use.To)).Select(use => use.ToString()));
    }

    /// <summary>A library's top folder holds both its entry points and the types that they share, so it is left out.</summary>
    [Theory]
    [MemberData(nameof(Libraries))]
    public void FoldersSideBySideUseEachOtherOneWayOnly(string library)
    {
        List<Use> uses = [.. Uses(library).Select(BetweenSiblings).OfType<Use>()];

        // Peeling off the folders that nothing uses, and those that use nothing, leaves the cycles.
        int removed;
        do
        {
            HashSet<string> inner = [.. uses.Select(use => use.From).Intersect(uses.Select(use => use.To))];
            removed = uses.RemoveAll(use => !inner.Contains(use.From) || !inner.Contains(use.To));
        }
        while (removed > 0);
        Assert.True(uses.Count == 0, string.Join('\n', uses.DistinctBy(use => (use.From, use.To))));
    }

    /// <summary>The use as one between two folders with the same parent; null if one folder holds the other.</summary>
    private static Use? BetweenSiblings(Use use)
    {
        string[] from = use.From.Split('/', StringSplitOptions.RemoveEmptyEntries);
        string[] to = use.To.Split('/', StringSplitOptions.RemoveEmptyEntries);
        int depth = from.AsSpan().CommonPrefixLength(to) + 1;
        return depth > Math.Min(from.Length, to.Length)
            ? null
            : use with { From = string.Join('/', from[..depth]), To = string.Join('/', to[..depth]) };
    }

    private static List<Use> Uses(string library)
    {
        Dictionary<string, string> folders = FoldersOfTypes(Path.Combine(Outside.Root, "src", library));
        using var module = ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, $"{library}.dll"));
        HashSet<Use> uses = [];
        foreach (TypeDefinition type in module.GetTypes())
        {
            string user = Outermost(type);
            foreach (string used in Mentioned(type).SelectMany(WithArguments).Select(Outermost))
            {
                if (folders.TryGetValue(user, out string? from) && folders.TryGetValue(used, out string? to) && from != to)
                {
                    uses.Add(new Use(from, to, $"{user} uses {used}"));
                }
            }
        }

        return [.. uses];
    }

    private static Dictionary<string, string> FoldersOfTypes(string project)
    {
        Dictionary<string, string> folders = [];
        foreach (string path in Directory.GetFiles(project, "*.cs", SearchOption.AllDirectories))
        {
            string text = File.ReadAllText(path);
            string folder = Path.GetDirectoryName(Path.GetRelativePath(project, path))!.Replace('\\', '/');
            foreach (Match type in TypeDeclaration().Matches(text))
            {
                folders[$"{Namespace().Match(text).Groups[1]}.{type.Groups[1]}"] = folder;
            }
        }

        return folders;
    }

    private static IEnumerable<TypeReference?> Mentioned(TypeDefinition type)
    {
        IEnumerable<object?> operands = type.Methods.Where(method => method.HasBody)
            .SelectMany(method => method.Body.Instructions).Select(instruction => instruction.Operand);
        IEnumerable<TypeReference?> inMembers = operands.Concat(type.Methods).Concat(type.Fields).SelectMany(InMember);
        return [type.BaseType, .. type.Interfaces.Select(contract => contract.InterfaceType), .. inMembers];
    }

    private static IEnumerable<TypeReference?> InMember(object? member) => member switch
    {
        TypeReference type => [type],
        FieldReference field => [field.DeclaringType, field.FieldType],
        GenericInstanceMethod call => [.. call.GenericArguments, .. InMember(call.ElementMethod)],
        MethodReference method => [method.DeclaringType, method.ReturnType, .. method.Parameters.Select(p => p.ParameterType)],
        _ => [],
    };

    private static IEnumerable<TypeReference> WithArguments(TypeReference? type) => type switch
    {
        null or GenericParameter => [],
        GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments.SelectMany(WithArguments)],
        TypeSpecification wrapped => WithArguments(wrapped.ElementType),
        _ => [type],
    };

    private static string Outermost(TypeReference type) => type.FullName.Split('/', '`')[0];

    [GeneratedRegex(@"^(?:public|internal) (?:\w+ )*?(?:record struct|record|class|struct|interface|enum|delegate \S+) (\w+)", RegexOptions.Multiline)]
    private static partial Regex TypeDeclaration();

    [GeneratedRegex(@"^namespace ([\w.]+)", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    private sealed record Use(string From, string To, string Example);
}
