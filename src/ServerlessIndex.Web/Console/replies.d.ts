// The parts of the API's replies that the pages read. /api/openapi.json describes them whole.

interface Session { role: 'reader' | 'operator'; needs_key: boolean; synthetic: boolean }

interface Standing {
  index: string; name: string; status: string; published_through: string | null; next_date: string | null; detail: string | null;
  way_out: 'accept' | 'approve' | null;
}

interface OverviewRow extends Standing { series: string; ticker: string | null; level: number | null; change: number | null; recent_levels: string }

interface Index extends Standing {
  basket: 'rules' | 'supplied' | 'derived'; base_date: string; base_value: number; live_from: string | null; depends_on: string | null; overlay: string | null;
  intraday: boolean;
  series: { series: string; currency: string; return: string; ticker: string | null }[];
}

interface Level { date: string; currency: string; return: string; level: number; divisor: number | null; revision: number }

interface Returns { series: string; day: Figure; month: Figure; year_to_date: Figure; one_year: Figure; since_start: Figure; yearly: Figure; volatility: Figure; max_drawdown: Figure }

type Figure = number | null;

interface Revision { date: string; revision: number; series: string; level: number; replaced_at: string | null; cause: string | null }

interface Adjustment { date: string; security: string | null; reason: string; return: string; divisor_before: number; divisor_after: number }

interface Group { group: string; weight: number }

interface Basket {
  constituents: { date: string; security: string; ticker: string | null; name: string | null; currency: string; price: number; index_shares: number; weight: number }[];
  sectors: Group[];
  countries: Group[];
}

interface ReviewDates {
  effective_date: string; kind: string; status: string; approval: 'awaited' | 'given' | null; selection: string | null; weighting: string | null; pricing: string | null;
}

interface Scheduled { kind: string; selection: string; weighting: string; pricing: string; announcement: string | null; effective: string; status: string }

interface BasketChange {
  security: string; name: string | null; change: 'addition' | 'deletion' | 'stays'; weight_before: Figure; weight_after: Figure;
  reason?: string | null; weight_uncapped?: Figure; target_weight?: Figure;
}

interface Outcome { kind: string; constituents: number; additions: number; deletions: number; turnover: Figure; changes: BasketChange[]; warnings: { warning: string }[] }

interface Review extends Outcome, ReviewDates { would_differ: string | null }

interface Preview extends Outcome { priced_on: string }

interface Reasons {
  security: string; outcome: string;
  rules: { rule: string; result: string; value: string | null; limit: string | null }[];
  weights: { step: string; weight: number }[];
}

interface Attribution {
  from: string; to: string; from_level: number; to_level: number; price: number; currency: number; dividend: number; other: number; return: number;
  contributions: { security?: string; name?: string | null; group?: string; average_weight: Figure; price: Figure; currency: Figure; dividend: Figure; total: number }[];
}

interface Live {
  index: string; date: string; currency: string; return: string; open: number; high: number; low: number; last: number; valued_at: string;
  constituents: number; quoted: number; doubted: number;
}

interface DailyFile { name: string; kind: string; date: string | null; needs_operator: boolean; bytes: number; written_at: string }

interface VendorFile { file: string; status: string; arrived_at: string | null; rows: Figure; line: Figure; detail: string | null }

interface Refusal { line: Figure; detail: string; lines: { line: number; text: string }[] }

interface Status {
  files: VendorFile[];
  approvals: { index: string; effective_date: string; status: string }[];
  corrections: { index: string; correction: string; status: string; first_date: string | null; days: Figure; points: Figure; basis_points: Figure; detail: string }[];
  reviews: { index: string; effective_date: string; on_corrected_data: string }[];
}

interface RunSummary {
  id: string; kind: string; finished: boolean; succeeded: boolean | null; started_at: string; updated_at: string; stage: string | null; error: string | null;
  files_taken: Figure; files_refused: Figure; published: Figure; waiting: Figure; held: Figure; failed: Figure;
}

interface Run extends RunSummary {
  indices: { index: string; status: string; published_through: string | null; new_days: number; restated_days: number; detail: string | null }[];
  messages: { kind: string; message: string }[];
}

type Query = Record<string, string | number | null | undefined>;
