using Microsoft.Extensions.Logging;
using ServerlessIndex.Engine;
using ServerlessIndex.Pipeline.Corrections;
using ServerlessIndex.Pipeline.DailyFiles;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Storage.Blobs;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.Steps;

/// <summary>
/// One step of one index: finish publishing what was committed, deal with corrections, then calculate and publish the next stretch.
/// Whatever else has happened to the index meanwhile, running this again carries on from its head.
/// </summary>
internal sealed class CalculationStep(Services services)
{
    public async Task<Progress> RunAsync(RunContext run, string id, CancellationToken cancellation)
    {
        var (restated, doubted, publisher) = (0, 0, new Publisher(services));
        while (true)
        {
            var history = await IndexHistory.LoadAsync(services.Store, run.Catalog, id, cancellation);
            if (history.Head.Outbox is not null)
            {
                restated += (await publisher.PublishAsync(history, run.RunId, cancellation)).Restated;
                continue;
            }

            var (head, advance) = await DecideAsync(history, run, cancellation);
            var resting = advance?.Step is null && advance?.More != true;
            head = FileDebts.Note(
                history with
                {
                    Head = head,
                },
                run.To < services.Today ? run.To.Value : services.Today,
                resting && head.Outbox?.Notice is null
            );
            if (history.Tag is null || !StoredJson.Same(head, history.Head))
            {
                if (await history.TryCommitAsync(head, cancellation) is not { } committed)
                    continue;
                doubted += head.Reviews.Count(review =>
                    review.WouldDiffer is not null && review.WouldDiffer != history.ReviewOn(review.Dates.Effective)?.WouldDiffer
                );
                history = committed;
            }

            if (head.Outbox is not null || head.Files?.Owed is not null)
            {
                var (days, files) = await publisher.PublishAsync(history, run.RunId, cancellation);
                (restated, head) = (restated + days, head with { Files = files });
                if (head.Outbox?.Notice is not null)
                    continue;
            }

            if (resting)
                Alert(id, head.Status, run.RunId);
            return new Progress(
                Outcome(id, head, advance) with
                {
                    DaysRestated = restated,
                    ReviewsInDoubt = doubted,
                },
                advance?.Step,
                advance?.More == true
            );
        }
    }

    public static IndexOutcome Outcome(string id, IndexHead head, Advance? advance = null) =>
        new(id, head.Status.Standing, head.Through, head.Status.Message)
        {
            DaysPublished = advance?.Days ?? 0,
            PendingCorrections = head.Corrections.Count(correction => correction.State == CorrectionState.Pending),
            AwaitsApproval = advance?.AwaitsApproval,
            NextCutoff = advance?.NextCutoff,
            FilesMissing = head.Files?.Problem,
            Interrupted = head.Files?.Interrupted == true,
        };

    private async Task<(IndexHead Head, Advance? Advance)> DecideAsync(IndexHistory history, RunContext run, CancellationToken cancellation)
    {
        var head = history.Head;
        try
        {
            if (Newer(Newer(run.Data, head.Data), head.Required ?? head.Data) is not { } data)
                return (
                    head with
                    {
                        Status = new IndexStatus(Standing.Waiting, "There is no market data yet. Drop vendor files with: sindex drop PATH"),
                    },
                    null
                );

            // A derived series has no gate of its own for the rates in a correction that its underlying is holding.
            if (history.Definition.Derivation is not null && history.Source!.Head.Data is { } judged && Newer(data, judged) != judged)
                data = Newer(judged, head.Data)!;
            head = await new Corrector(services, history, data, run.RunId).ApplyAsync(cancellation) with { Required = null };
            if (head.Outbox is not null)
                return (head, null);
            var advance = new Advance(services, history with { Head = head }, run);
            return (await advance.RunAsync(cancellation), advance);
        }
        catch (DoubtfulCorrectionException doubt)
        {
            return (
                head with
                {
                    Status = Admission.Hold(history.Id, doubt.Findings, "A correction to a published day is not applied. "),
                },
                null
            );
        }
        catch (ParentBehindException behind)
        {
            return (head with { Status = new IndexStatus(Standing.Waiting, behind.Message) }, null);
        }
        catch (Exception error) when (error is IndexException or OverflowException)
        {
            return (head with { Status = new IndexStatus(Standing.Failed, error.Message) }, null);
        }
    }

    /// <summary>An index never goes back to older data than a racing run has already shown it.</summary>
    private string? Newer(string? pinned, string? seen) =>
        pinned == seen || services.Store.Market.Open(pinned).Manifest.Number > services.Store.Market.Open(seen).Manifest.Number
            ? pinned
            : seen;

    /// <summary>The deployment's alerts match the first words of these messages.</summary>
    private void Alert(string id, IndexStatus status, string runId)
    {
        if (status.Standing == Standing.Held)
            services.Log.LogWarning("Day held: {Index} on {Date} in run {RunId}. {Reason}", id, status.Date?.Iso(), runId, status.Message);
        else if (status.Late)
            services.Log.LogWarning(
                "Index late: {Index} on {Date} in run {RunId}. {Reason}",
                id,
                status.Date?.Iso(),
                runId,
                status.Message
            );
    }
}
