namespace FpnCompiler.Circuits;

/// <summary>
/// The bases of a memory in which some flags watch a gadget of each basis. Such a flag joins the two into one of the
/// parts of <see cref="DetectorBases"/>, so only the coordinates can tell them apart. It counts in both.
/// </summary>
/// <param name="InMemory">For each detector, whether it is of the basis that guards the observables, or shared.</param>
/// <param name="InOther">Whether it is of the other basis, or shared.</param>
/// <param name="IsFlag">Whether its coordinates mark it as a flag.</param>
internal sealed record SharedFlagBases(bool[] InMemory, bool[] InOther, bool[] IsFlag)
{
    /// <summary>
    /// Null unless the coordinates mark a flag with no basis, just one basis sees every fault that flips an observable,
    /// and the faults alone do not tell that basis from the other.
    /// </summary>
    public static SharedFlagBases? Of(DetectorErrorModel dem, DetectorBases inferred)
    {
        DetectorCoordinates[] at = [.. dem.Coordinates.Select(DetectorCoordinates.Parse).OfType<DetectorCoordinates>()];
        if (at.Length < dem.DetectorCount || Array.TrueForAll(at, detector => detector.IsZ is not null))
        {
            return null;
        }

        bool[] inX = Array.ConvertAll(at, detector => detector.IsZ != true);
        bool[] inZ = Array.ConvertAll(at, detector => detector.IsZ != false);
        bool SeesAll(bool[] basis) => dem.Faults.All(fault =>
            fault.Probability == 0 || fault.Observables.IsEmpty || fault.Detectors.Any(detector => basis[detector]));
        bool isZ = SeesAll(inZ);
        if (isZ == SeesAll(inX))
        {
            return null;
        }

        bool[] observed = inferred.Observed();
        bool areJoined = Enumerable.Range(0, at.Length).Any(detector => observed[detector] && at[detector].IsZ == !isZ);
        bool[] isFlag = Array.ConvertAll(at, detector => detector.IsFlag);
        return areJoined ? new SharedFlagBases(isZ ? inZ : inX, isZ ? inX : inZ, isFlag) : null;
    }
}
