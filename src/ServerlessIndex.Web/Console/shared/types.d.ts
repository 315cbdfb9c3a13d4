/// <reference types="uplot" />

type Child = Node | string | null | undefined | false;

/** `exact` shows a figure's digits as they were sent. */
type Format = 'level' | 'count' | 'number' | 'percent' | 'change' | 'exact';

interface Column<Row> {
  key: keyof Row & string;
  label?: string;
  format?: Format;
  /** `wide` is left out on a narrow screen, and `prose` may wrap. */
  style?: string;
  show?: (row: Row) => Child | Child[];
}

/** Times are in seconds since 1970. */
interface Line { name: string; times: number[]; values: number[] }

interface Mark { time: number; kind: 'review' | 'restatement'; label: string }

interface ChartOptions {
  format?: 'level' | 'number' | 'percent';
  /** `area` hangs down from zero. */
  shape?: 'line' | 'steps' | 'area';
  height?: number;
  marks?: Mark[];
  intraday?: boolean;
}

interface ReportTrack { name: string; days: number[]; values: number[] }

type ReportBlock =
  | { kind: 'lines'; title: string; tracks: ReportTrack[]; reviews: number[]; drawdown: number; format: ChartOptions['format']; shape: ChartOptions['shape'] }
  | { kind: 'weights'; parts: { title: string; rows: [string, string][] }[] }
  | { kind: 'table'; title: string; columns: Column<Record<string, string | null>>[]; rows: (string | null)[][] };

interface ReportData { title: string; note: string; sections: { title: string; note: string | null; blocks: ReportBlock[] }[] }
