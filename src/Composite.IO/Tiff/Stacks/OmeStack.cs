using System.Xml.Linq;
using Composite.IO.Arrays;
using Composite.IO.Meaning;

namespace Composite.IO.Tiff.Stacks;

/// <summary>
/// OME-TIFF. Its images, such as the positions of a stage, are a series. The output describes its own planes alone, and
/// names no file.
/// </summary>
internal sealed class OmeStack(string xml, List<OmePlanes> images) : TiffStack
{
    private const string DefaultUnit = "µm";

    public static TiffStack? Read(string xml, TiffPage page, int pages, string fileName)
    {
        if (
            Markup.Parse(xml) is not { } root
            || OmePlanes.Find(root, pages, page.SampleCount, fileName) is not [var first, ..] images
        )
        {
            return null;
        }

        PageAxis[] AxesOf(OmePlanes image) =>
            [.. first.Order.Select(each => new PageAxis(image.Along(each).Length, each))];
        var axes = AxesOf(first);
        if (!images.TrueForAll(image => AxesOf(image).SequenceEqual(axes)))
        {
            throw new InvalidDataException(
                "its OME images differ in their slices, channels or frames; "
                    + "save each alone with `bfconvert IN image%s.ome.tif`"
            );
        }

        var pixels = root.Children("Image")[first.Image].Children("Pixels")[0];
        (double, string) Size(char letter) =>
            (
                Numeral.Parse(pixels.Text($"PhysicalSize{letter}")) ?? double.NaN,
                pixels.Text($"PhysicalSize{letter}Unit") ?? DefaultUnit
            );
        var (spacing, unit) = Lengths.InOneUnit(Size('Z'), Size('Y'), Size('X'));
        var links = root.Descendants().Where(element => element.Name.LocalName == "UUID");
        return new OmeStack(xml, images)
        {
            Axes = [.. axes.Prepend(new(images.Count, 'P')).Where(axis => axis.Length != 1)],
            Pages = [.. images.SelectMany(image => image.Pages(first.Order))],

            // A step between slices cannot be compared with pixels of no stated size.
            Spacing = spacing[^1] > 0 ? spacing : [],
            Unit = spacing[^1] > 0 ? unit : null,
            Particulars = ["OME metadata"],
            Dropped =
                links.DistinctBy(link => link.Value).Count() > 1 ? ["links to the other files of its OME set"] : [],
        };
    }

    public override TiffPlan? Plan(Dataset data, SampleType type, bool sameSamples, ICollection<string> warnings)
    {
        if (type.Bits() is 2 or 4 || type is SampleType.Float16 or SampleType.Int64 or SampleType.UInt64)
        {
            warnings.Add($"The TIFF output does not keep the input's OME metadata, since OME has no {type}.");
            return null;
        }

        var root = Markup.Parse(xml)!;
        root.SetAttributeValue("UUID", null);
        var all = root.Children("Image");
        bool paged = !sameSamples && data.Channels > 1 && Axes.Length > 0;
        string order = paged ? "TZC" : images[0].Order;
        long planes = (long)Planes / images.Count * (paged ? data.Channels : 1);
        foreach (var (number, image) in images.Index())
        {
            var pixels = all[image.Image].Children("Pixels")[0];
            Narrow(pixels, image, data.Channels);
            if (!sameSamples)
            {
                ReplaceChannels(
                    pixels,
                    number,
                    paged ? LengthOf('C') * data.Channels : LengthOf('C'),
                    paged ? 1 : data.Channels
                );
            }

            Store(pixels, type, order, number * planes, planes);
        }

        var absent = all.Except(images.Select(image => all[image.Image])).ToList();
        var names = absent.Select(image => image.Text("ID")).ToHashSet();
        absent.Remove();
        root.Descendants().Where(each => each.Name.LocalName == "ImageRef" && names.Contains(each.Text("ID"))).Remove();
        string letters = "P" + order;
        return new(
            [TiffField.Of(TiffTag.ImageDescription, """<?xml version="1.0" encoding="UTF-8"?>""" + root.Write())],
            paged ? Interleaving.Page : Interleaving.Pixel,
            [
                .. Axes.Index()
                    .OrderBy(axis => letters.IndexOf(axis.Item.Letter, StringComparison.Ordinal))
                    .Select(axis => axis.Index),
            ]
        );
    }

    /// <summary>Leaves the channels and planes that lie in this file, numbered from 0.</summary>
    private static void Narrow(XElement pixels, OmePlanes image, int samples)
    {
        foreach (char letter in image.Order)
        {
            long[] own = image.Along(letter);
            pixels.SetAttributeValue($"Size{letter}", own.Length * (letter == 'C' ? samples : 1));
            foreach (var plane in pixels.Children("Plane"))
            {
                int index = Array.BinarySearch(own, OmePlanes.Whole(plane, $"The{letter}") ?? 0);
                plane.SetAttributeValue($"The{letter}", index);
                if (index < 0)
                {
                    plane.Remove();
                }
            }

            pixels.Children("Channel").Where((_, index) => letter == 'C' && !own.Contains(index)).Remove();
        }
    }

    private static void ReplaceChannels(XElement pixels, int image, long count, int samples)
    {
        pixels.Children("Channel").Concat(pixels.Children("Plane")).Remove();
        pixels.SetAttributeValue("SizeC", count * samples);
        pixels.AddFirst(
            Enumerable
                .Range(0, (int)count)
                .Select(channel => new XElement(
                    pixels.Name.Namespace + "Channel",
                    new XAttribute("ID", $"Channel:{image}:{channel}"),
                    new XAttribute("SamplesPerPixel", samples)
                ))
        );
    }

    /// <summary>Says how and where the planes are stored now.</summary>
    private static void Store(XElement pixels, SampleType type, string order, long firstPage, long planes)
    {
        string name = type switch
        {
            SampleType.UInt1 => "bit",
            SampleType.Float32 => "float",
            SampleType.Float64 => "double",
            _ => type.ToString().ToLowerInvariant(),
        };
        string key = pixels.Text("PixelType") is null ? "Type" : "PixelType";
        if (pixels.Text(key) != name)
        {
            pixels.SetAttributeValue(key, name);
            pixels.SetAttributeValue("SignificantBits", null);
        }

        pixels.Attribute("BigEndian")?.SetValue(false);
        pixels.SetAttributeValue("Interleaved", null);
        pixels.SetAttributeValue("DimensionOrder", "XY" + string.Concat(order.Reverse()));
        pixels.Elements().Where(child => child.Name.LocalName is "TiffData" or "MetadataOnly" or "BinData").Remove();
        var block = new XElement(
            pixels.Name.Namespace + "TiffData",
            new XAttribute("IFD", firstPage),
            new XAttribute("PlaneCount", planes)
        );
        if (pixels.Children("Channel") is [.., var last])
        {
            last.AddAfterSelf(block);
        }
        else
        {
            pixels.AddFirst(block);
        }
    }
}
