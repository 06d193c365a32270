using System.Reflection;
using System.Runtime.ExceptionServices;
using Composite.IO.Arrays;
using Composite.IO.Meaning;

namespace Composite.IO.Hdf;

/// <summary>HDF5, and so NetCDF-4. One variable is read, and the rest of the file is written back around it.</summary>
internal sealed class HdfFormat : Format
{
    public override string Name => "HDF5";

    public override bool HoldsVariables => true;

    public override Traits Keeps => Traits.Spacing | Traits.Map;

    public override Dataset Read(Stream stream, ReadOptions options)
    {
        try
        {
            return HdfReader.Read(stream, options);
        }
        catch (Exception failure) when (failure is not (InvalidDataException or IOException))
        {
            // PureHDF has no exception type of its own, and takes a damaged length at its word.
            string cause = Variables.List([failure.GetBaseException().Message.Split(". ")[0].TrimEnd('.')]);
            throw failure is OutOfMemoryException && failure.Source != "PureHDF"
                ? new InvalidDataException("its values need more memory than there is", failure)
                : new InvalidDataException(
                    $"it is damaged, or uses a part of HDF5 that is not read ({cause}); "
                        + "if it is sound, convert it with `h5repack -f GZIP=4 IN out.h5`",
                    failure
                );
        }
    }

    public override bool Holds(SampleType depth) => depth.Bits() >= 8;

    public override void Write(Stream stream, Dataset data, ICollection<string> warnings)
    {
        try
        {
            HdfWriter.Write(stream, new HdfDesign(data, warnings), warnings);
        }
        catch (TargetInvocationException failure)
        {
            // PureHDF calls itself by reflection, which hides such causes as a full disk.
            ExceptionDispatchInfo.Throw(failure.GetBaseException());
        }
    }
}
