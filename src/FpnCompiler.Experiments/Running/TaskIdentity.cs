using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using FpnCompiler.Circuits;
using FpnCompiler.Experiments.Results;

namespace FpnCompiler.Experiments.Running;

/// <summary>
/// The hashes that name tasks. Stored results resume by them, so no byte that goes into one may change.
/// </summary>
internal static class TaskIdentity
{
    /// <summary>A family of circuits is named by its member at this p, which is also the compiler's default.</summary>
    public const double FamilyP = 1e-3;

    private const int FamilyBytes = 6;

    private static readonly string Version = typeof(TaskIdentity).Assembly.GetName().Version!.ToString(3);

    /// <summary>The hash of a circuit's or a model's text.</summary>
    public static byte[] Hash(string text) => Hash([], text);

    /// <summary>
    /// The hash of a circuit. Positions that the compiler chose are left out, so that results resume whatever
    /// the layout.
    /// </summary>
    public static byte[] Hash(Circuit circuit)
    {
        static bool IsPosition(Operation operation) => operation is Instruction line && line.Gate == Gate.QubitCoords;
        return Hash(
            (circuit.HasDerivedPositions ? new Circuit(circuit.Operations.RemoveAll(IsPosition)) : circuit).ToString());
    }

    public static byte[] Hash(byte[] prefix, string text) =>
        SHA256.HashData([.. prefix, .. Encoding.UTF8.GetBytes(text)]);

    /// <summary>The name of the family whose member at <see cref="FamilyP"/> has this hash.</summary>
    public static string Family(byte[] circuitHash) => Convert.ToHexStringLower(circuitHash, 0, FamilyBytes);

    /// <summary>A task's id, decoder and metadata, with no shots.</summary>
    public static TaskResult Of(
        byte[] circuitHash, string decoder, IEnumerable<KeyValuePair<string, JsonNode?>> metadata)
    {
        JsonElement sorted = Sorted(metadata.Append(new(MetadataKeys.Version, Version)));
        return new TaskResult { Id = Id(circuitHash, decoder, sorted), Decoder = decoder, Metadata = sorted };
    }

    /// <summary>Whether fpnc got a task's counts from the circuit with this hash.</summary>
    public static bool IsOf(TaskResult task, byte[] circuitHash)
    {
        return Matches(task.Metadata)
            || (task.Keys.Any() && Matches(Sorted(task.Metadata.EnumerateObject().Select(Respelled))));

        bool Matches(JsonElement metadata) => task.Id == Id(circuitHash, task.Decoder, metadata);

        // `sinter combine` writes the metadata again, with 1e-05 for our 1E-05.
        KeyValuePair<string, JsonNode?> Respelled(JsonProperty entry) => new(
            entry.Name, task.Number(entry.Name) is { } number ? number : JsonSerializer.SerializeToNode(entry.Value));
    }

    private static string Id(byte[] circuitHash, string decoder, JsonElement metadata) =>
        Convert.ToHexStringLower(Hash(circuitHash, $"{decoder}\n{metadata.GetRawText()}"));

    // Of two entries with one key, the later wins.
    private static JsonElement Sorted(IEnumerable<KeyValuePair<string, JsonNode?>> entries)
    {
        var sorted = new SortedDictionary<string, JsonNode?>(StringComparer.Ordinal);
        foreach ((string key, JsonNode? value) in entries)
        {
            sorted[key] = value;
        }

        return JsonSerializer.SerializeToElement(sorted);
    }
}
