using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Composite.Core.Composition.OnPoints;

/// <summary>
/// A model as JSON. Its checksum is over the values and not the text, so a file may be indented or have its members
/// sorted, but a changed digit is found.
/// </summary>
internal static class ModelFile
{
    public static string Write(StoredModel model)
    {
        JsonNode node = JsonSerializer.SerializeToNode(model, ModelJson.Default.StoredModel)!;
        node["checksum"] = Checksum(JsonSerializer.SerializeToElement(model, ModelJson.Default.StoredModel));
        return node.ToJsonString();
    }

    public static StoredModel Read(string json)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            JsonElement root = document.RootElement;
            if (
                root.ValueKind != JsonValueKind.Object
                || !root.TryGetProperty("format", out JsonElement format)
                || format.ToString() != StoredModel.Kind
            )
            {
                throw new FormatException(
                    $"This is not a saved regression: it lacks \"format\": \"{StoredModel.Kind}\"."
                );
            }

            if (
                root.TryGetProperty("version", out JsonElement version)
                && version.ValueKind == JsonValueKind.Number
                && version.GetDouble() > StoredModel.Current
            )
            {
                throw new FormatException(
                    $"The model has format version {version}, "
                        + $"and this release reads up to {StoredModel.Current}. Update Composite."
                );
            }

            if (!root.TryGetProperty("checksum", out JsonElement checksum) || checksum.ToString() != Checksum(root))
            {
                throw new FormatException("The model is damaged: its checksum does not match its contents.");
            }

            StoredModel model = root.Deserialize(ModelJson.Default.StoredModel)!;
            return model.Version == StoredModel.Current && model.IsSound()
                ? model
                : throw new FormatException("The model is damaged: its parts do not fit together.");
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            throw new FormatException($"The model is damaged, or is not JSON: {failure.Message}", failure);
        }
    }

    private static string Checksum(JsonElement root)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes, Encoding.UTF8);
        Add(root, writer);
        return Convert.ToHexStringLower(SHA256.HashData(bytes.ToArray()));
    }

    private static void Add(JsonElement element, BinaryWriter writer)
    {
        switch (element.ValueKind)
        {
            case JsonValueKind.Object:
                foreach (
                    JsonProperty member in element
                        .EnumerateObject()
                        .Where(member => member.Name != "checksum")
                        .OrderBy(member => member.Name, StringComparer.Ordinal)
                )
                {
                    writer.Write(member.Name);
                    Add(member.Value, writer);
                }

                break;
            case JsonValueKind.Array:
                writer.Write(element.GetArrayLength());
                foreach (JsonElement item in element.EnumerateArray())
                {
                    Add(item, writer);
                }

                break;
            case JsonValueKind.Number:
                // Adding 0 turns −0 into 0, as some tools do.
                writer.Write(element.GetDouble() + 0.0);
                break;
            default:
                writer.Write(element.ToString());
                break;
        }
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    UseStringEnumConverter = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(StoredModel))]
internal sealed partial class ModelJson : JsonSerializerContext;
