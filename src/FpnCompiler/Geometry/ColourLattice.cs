using FpnCompiler.Codes;

namespace FpnCompiler.Geometry;

/// <summary>
/// A colour code on one of the plane's three lattices of regular polygons, recognised from its checks. The centres of
/// a qubit's three faces make a triangle, and a neighbour's triangle is its mirror image.
/// </summary>
internal sealed class ColourLattice
{
    private const int Colours = 3;
    private const int NoFace = -1;

    // In edge lengths. Rounding errors are far smaller, and true distances far larger.
    private const double Tolerance = 1e-3;

    // The sides of the polygons of each colour.
    private static readonly int[][] Lattices =
    [
        [6, 6, 6], [4, 8, 8], [8, 4, 8], [8, 8, 4],
        [4, 6, 12], [4, 12, 6], [6, 4, 12], [6, 12, 4], [12, 4, 6], [12, 6, 4],
    ];

    private readonly Check[] faces;

    // By qubit, and then by colour.
    private readonly int[][] facesAt;
    private readonly Triangle?[] triangles;

    private ColourLattice(Check[] faces, int[][] facesAt) =>
        (this.faces, this.facesAt, triangles) = (faces, facesAt, new Triangle?[facesAt.Length]);

    /// <summary>The position of each qubit, with neighbours 1 apart; null if the code is of no such lattice.</summary>
    public static Point[]? Of(int n, ImmutableArray<Check> checks)
    {
        Check[] faces = [.. checks.DistinctBy(check => check.Qubits, SupportComparer.Instance)];
        int[][] facesAt = [.. Enumerable.Range(0, n).Select(_ => new[] { NoFace, NoFace, NoFace })];
        for (int face = 0; face < faces.Length; face++)
        {
            foreach (int qubit in faces[face].Qubits)
            {
                if (faces[face].Colour is not int colour || facesAt[qubit][colour] != NoFace)
                {
                    return null;
                }

                facesAt[qubit][colour] = face;
            }
        }

        return Lattices.Where(sides => faces.All(face => face.Qubits.Length <= sides[face.Colour!.Value]))
            .Select(sides => new ColourLattice(faces, facesAt).Unfold(sides))
            .FirstOrDefault(points => points is not null);
    }

    private static Point Mirrored(Point point, Point a, Point b)
    {
        Point along = b - a;
        Point foot = a + ((point - a).Dot(along) / along.LengthSquared * along);
        return (2 * foot) - point;
    }

    private Point[]? Unfold(int[] sides)
    {
        int first = Array.FindIndex(facesAt, ofQubit => !ofQubit.Contains(NoFace));
        if (first < 0)
        {
            return null;
        }

        triangles[first] = Triangle.First(sides);
        for (int? next = first; next is int qubit; next = PlaceAlongBoundary())
        {
            if (!Spread(qubit))
            {
                return null;
            }
        }

        if (triangles.Contains(null))
        {
            return null;
        }

        Point[] points = [.. triangles.Select(triangle => triangle!.Qubit.Rounded(9))];
        return Spacing.Least(points) > 1 - Tolerance ? points : null;
    }

    /// <summary>
    /// Places all that is joined to a qubit by edges between two faces. False if that cannot lie flat.
    /// </summary>
    private bool Spread(int first)
    {
        List<int> placed = [first];
        for (int i = 0; i < placed.Count; i++)
        {
            int qubit = placed[i];
            for (int colour = 0; colour < Colours; colour++)
            {
                (int left, int right) =
                    (facesAt[qubit][(colour + 1) % Colours], facesAt[qubit][(colour + 2) % Colours]);
                if (left == NoFace || right == NoFace)
                {
                    continue;
                }

                Triangle mirrored = triangles[qubit]!.Across(colour);
                foreach (int other in faces[left].Qubits.Where(q => q != qubit && facesAt[q].Contains(right)))
                {
                    if (triangles[other] is null)
                    {
                        triangles[other] = mirrored;
                        placed.Add(other);
                    }
                    else if (triangles[other]!.Qubit.DistanceTo(mirrored.Qubit) > Tolerance)
                    {
                        return false;
                    }
                }
            }
        }

        return true;
    }

    /// <summary>
    /// Places one more qubit across an edge that has a face on one side only, corners last, and returns it.
    /// </summary>
    private int? PlaceAlongBoundary()
    {
        Point middle = Point.Mean([.. triangles.OfType<Triangle>().Select(triangle => triangle.Qubit)]);
        IEnumerable<int> left = Enumerable.Range(0, triangles.Length).Where(qubit => triangles[qubit] is null);
        foreach (int qubit in left.OrderBy(qubit => facesAt[qubit].Count(NoFace)))
        {
            // A corner could go at either end of its face. Where both are as far out, all corners turn the same way.
            triangles[qubit] = BoundarySites(qubit)
                .OrderByDescending(step => Math.Round(step.To.Qubit.DistanceTo(middle), 6))
                .ThenBy(step => (step.From.Qubit - middle).Cross(step.To.Qubit - middle))
                .Select(step => step.To)
                .FirstOrDefault();
            if (triangles[qubit] is not null)
            {
                return qubit;
            }
        }

        return null;
    }

    /// <summary>The free sites beside the placed qubits of a qubit's faces that lack a colour which it lacks.</summary>
    private IEnumerable<(Triangle From, Triangle To)> BoundarySites(int qubit) =>
        from face in facesAt[qubit].Where(face => face != NoFace).Select(face => faces[face])
        let placed = face.Qubits.Where(other => triangles[other] is not null).ToArray()
        from other in placed
        from lacking in Enumerable.Range(0, Colours)
        where facesAt[qubit][lacking] == NoFace && facesAt[other][lacking] == NoFace
        let site = triangles[other]!.Across(Colours - lacking - face.Colour!.Value)
        where placed.All(taken => triangles[taken]!.Qubit.DistanceTo(site.Qubit) > Tolerance)
        select (triangles[other]!, site);

    /// <summary>A qubit, and the centre of its face of each colour.</summary>
    private sealed record Triangle(Point Qubit, Point[] Centres)
    {
        public static Triangle First(int[] sides)
        {
            var centres = new Point[Colours];
            double edge = 0;
            for (int colour = 0; colour < Colours; colour++)
            {
                double corner = Math.PI - (2 * Math.PI / sides[colour]);
                centres[colour] = Point.Polar(0.5 / Math.Sin(Math.PI / sides[colour]), edge + (corner / 2));
                edge += corner;
            }

            return new Triangle(default, centres);
        }

        /// <summary>That of the neighbour which has the same faces but for this colour.</summary>
        public Triangle Across(int colour)
        {
            (Point a, Point b) = (Centres[(colour + 1) % Colours], Centres[(colour + 2) % Colours]);
            return new Triangle(Mirrored(Qubit, a, b), Array.ConvertAll(Centres, centre => Mirrored(centre, a, b)));
        }
    }
}
