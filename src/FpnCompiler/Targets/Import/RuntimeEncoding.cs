using FpnCompiler.Files;

namespace FpnCompiler.Targets.Import;

/// <summary>IBM's <c>RuntimeEncoder</c> saves a Python object as <c>{"__type__": ..., "__value__": ...}</c>.</summary>
internal static class RuntimeEncoding
{
    /// <summary>The Python type of a saved object; null for plain JSON.</summary>
    public static string? TypeOf(YamlValue value) => value.IsMap ? value.Optional("__type__")?.AsString() : null;

    /// <summary>The content of a saved object; plain JSON stays as it is.</summary>
    public static YamlValue ValueOf(YamlValue value) => TypeOf(value) is null ? value : value["__value__"];
}
