namespace VmlfnSweep.Solver.Model;

internal enum BasisKind
{
    Layered,
    Random,
}

/// <summary>What the tolerance and a row's status judge.</summary>
internal enum AccuracyGoal
{
    /// <summary>The largest error anywhere in the body.</summary>
    Field,

    /// <summary>The errors of the outputs, and of the fields at the probes.</summary>
    Outputs,
}

internal enum Quadrature
{
    Exact,
    Grid,
    Sobol,
    Random,
}

/// <summary>A study's `solver` section. Null stands for a value that the solver chooses.</summary>
internal sealed record SolverSettings
{
    public BasisKind Basis { get; init; } = BasisKind.Layered;

    public double Tolerance { get; init; } = 0.01;

    public AccuracyGoal Accuracy { get; init; } = AccuracyGoal.Field;

    public int Features { get; init; } = 2000;

    public double? OmegaMin { get; init; }

    public double? OmegaMax { get; init; }

    public ScanSettings Scan { get; init; } = new();

    public Quadrature Quadrature { get; init; }

    public int Points { get; init; } = 8000;

    public double? Beta { get; init; }

    /// <summary>The steepness of the paper's tanh envelope. Without it the envelope is linear.</summary>
    public double? Gamma { get; init; }

    public long Seed { get; init; }
}

internal sealed record ScanSettings
{
    public double? Min { get; init; }

    public double? Max { get; init; }

    public int Candidates { get; init; } = 10;

    public int? Features { get; init; }

    public int? Points { get; init; }

    public int Holdout { get; init; } = 2000;

    public double Alpha { get; init; } = 1e-3;

    public bool PerPoint { get; init; }
}
