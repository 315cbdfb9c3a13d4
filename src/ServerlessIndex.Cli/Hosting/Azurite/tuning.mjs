// Azurite looks through everything that it holds to answer most calls, so each would grow slower with every blob and row.
// These changes have it use the indices that it keeps anyway. No answer changes, and nor does anything that it stores.
// They reach into the versions of Azurite and Loki that the lock file pins.

/** @typedef {{ name: string, left: Condition, right: Condition, identifier?: string, value?: unknown }} Condition */
/** @typedef {((row: object) => boolean) & { partition?: string }} Filter */
/** @typedef {Record<string, unknown>} Query */

/** The keys that pick out few documents, best first. */
const TELLING_KEYS = ['name', 'blobName', 'messageId', 'containerName', 'queueName'];

/** @param {NodeJS.Require} load */
export function tune(load) {
  const { Collection, Resultset } = load('lokijs');
  findByTellingKey(Resultset.prototype);
  queryOnePartition(Resultset.prototype, load);
  keepIndicesSorted(Collection.prototype);
  for (const service of ['blob', 'queue']) rememberRoutes(load(`azurite/dist/src/${service}/generated/utils/utils.js`));
}

/**
 * Loki uses an index only for a query's first key, and Azurite puts the account there.
 * @param {{ find(query?: Query, firstOnly?: boolean): unknown }} results
 */
function findByTellingKey(results) {
  const { find } = results;
  results.find = function (query, firstOnly) {
    const key = TELLING_KEYS.find((telling) => typeof query?.[telling] === 'string');
    return find.call(this, query && key ? { [key]: query[key], ...query } : query, firstOnly);
  };
}

/**
 * A table query tests its filter on every row, even when it names a partition.
 * @param {{ find(query: Query): unknown, where(filter: Filter): unknown }} results
 * @param {NodeJS.Require} load
 */
function queryOnePartition(results, load) {
  const parse = load('azurite/dist/src/table/persistence/QueryInterpreter/QueryParser.js').default;
  const filters = load('azurite/dist/src/table/persistence/LokiTableStoreQueryGenerator.js').default;
  const compile = filters.generateQueryEntityWhereFunction;
  /** @param {string | undefined} text */
  filters.generateQueryEntityWhereFunction = (text) =>
    Object.assign(compile(text), { partition: text ? partitionOf(parse(text)) : undefined });

  const { where } = results;
  results.where = function (filter) {
    if (filter.partition !== undefined) this.find({ PartitionKey: filter.partition });
    return where.call(this, filter);
  };
}

/**
 * The one partition that a condition can be true in, if there is one.
 * @param {Condition} condition
 * @returns {string | undefined}
 */
function partitionOf({ name, left, right }) {
  if (name === 'and') return partitionOf(left) ?? partitionOf(right);
  const named = name === 'eq' && left.identifier === 'PartitionKey' && right.name === 'constant';
  return named && typeof right.value === 'string' ? right.value : undefined;
}

/**
 * Loki sorts every index again after it changes a list of documents, as most queue calls do with a list of one or none.
 * @param {{ removeBatch(documents: object[]): void, update(documents: object | object[]): unknown }} collection
 */
function keepIndicesSorted(collection) {
  const { removeBatch, update } = collection;
  collection.removeBatch = function (documents) {
    if (documents.length > 0) removeBatch.call(this, documents);
  };
  collection.update = function (documents) {
    return Array.isArray(documents) ? documents.forEach((document) => update.call(this, document)) : update.call(this, documents);
  };
}

/**
 * Every call parses the route of every operation again. It is matched with one of a few fixed paths, such as /container/blob.
 * @param {{ isURITemplateMatch(path: string, route: string): boolean }} routes
 */
function rememberRoutes(routes) {
  const { isURITemplateMatch } = routes;
  /** @type {Map<string, boolean>} */
  const known = new Map();
  routes.isURITemplateMatch = (path, route) => {
    const key = `${path} ${route}`;
    const matches = known.get(key) ?? isURITemplateMatch(path, route);
    known.set(key, matches);
    return matches;
  };
}
