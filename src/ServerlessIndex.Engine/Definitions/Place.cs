namespace ServerlessIndex.Engine.Definitions;

/// <summary>Where something was written.</summary>
/// <param name="Line">Counted from 1. Zero stands for the whole file.</param>
internal sealed record Place(string File, int Line = 0)
{
    public override string ToString() => Line == 0 ? File : $"{File}, line {Line}";
}
