// Every result that a report records is listed here: how it is compared with Spark's, or why it is not.

export interface Comparison {
  /** How far a number may be from Spark's, as a share of it. With no tolerance given, this is 1e-9. */
  readonly relative?: number;
  readonly absolute?: number;
  /** The result of Spark's that it must match, if that has another name. */
  readonly against?: string;
  /** It depends on which rows a seeded split picks. Spark picks kindlab's rows only on one partition. */
  readonly needsOnePartition?: boolean;
}

export interface ReportResults {
  readonly compared: Readonly<Record<string, Comparison>>;
  /** What only the notebook records, each with the reason. */
  readonly notCompared: Readonly<Record<string, string>>;
}

const EQUAL: Comparison = {};

const afterSplit = (comparison: Comparison = EQUAL): Comparison => ({ ...comparison, needsOnePartition: true });

const NO_SECOND_FOREST = "Spark's script does not fit the forest that forecasts the last months.";

/** A tolerance above 1e-4 covers how far Spark itself moves with another seed or order of summation. */
export const REPORT_RESULTS: Readonly<Record<string, ReportResults>> = {
  "retail-chain": {
    compared: {
      rows: EQUAL,
      featuresSchema: EQUAL,
      goldColumns: EQUAL,
      goldRows: EQUAL,
      topStores: EQUAL,
      byType: EQUAL,
      holiday: EQUAL,
      monthly: EQUAL,
      split: afterSplit(),
      // With 421,570 rows, another split moves it no further than another seed does.
      forestRmse: { relative: 0.07 },
      forestR2: afterSplit({ absolute: 0.09 }),
      importances: afterSplit({ absolute: 0.09 }),
    },
    notCompared: {
      tunedRmse: "Spark's script does not tune the forest, and the notebook does so only when asked.",
      forecastRmse: NO_SECOND_FOREST,
      forecastR2: NO_SECOND_FOREST,
    },
  },
  superstore: {
    compared: {
      rows: EQUAL,
      salesMeanSd: EQUAL,
      profitByYear: EQUAL,
      largeSales: EQUAL,
      split: afterSplit(),
      leakyCoefficients: afterSplit({ absolute: 1e-4 }),
      leakyR2: afterSplit({ absolute: 1e-6 }),
      linear: afterSplit({ relative: 1e-4 }),
      tree: afterSplit({ relative: 1e-6 }),
      forestMae: afterSplit({ relative: 0.15 }),
      boosted: afterSplit({ relative: 0.01 }),
      subCategoryLabels: afterSplit(),
      reloadedBoosted: afterSplit({ relative: 0.01 }),
    },
    notCompared: {},
  },
  "sample-sales": {
    compared: {
      rows: EQUAL,
      rowsAfterCarelessDrop: EQUAL,
      cleanRows: EQUAL,
      byMonth: EQUAL,
      bestDays: EQUAL,
      byCountry: EQUAL,
      topCustomers: EQUAL,
      dealSizes: EQUAL,
      priceQuartiles: EQUAL,
      byStatus: EQUAL,
      salesCorrelations: EQUAL,
      split: afterSplit(),
      linear: afterSplit({ relative: 1e-6 }),
      tree: afterSplit({ relative: 1e-6 }),
      forest: afterSplit({ relative: 0.25 }),
      boosted: afterSplit({ relative: 0.02 }),
      streamed: afterSplit({ relative: 0.005 }),
    },
    notCompared: {
      network: "Spark has no neural network for regression.",
      streamedFromKafka: "It is recorded only with a broker. The long tests start one, and compare it with `streamed`.",
    },
  },
  // Its file is small enough to be one partition on any number of cores.
  "top-companies": {
    compared: {
      rows: EQUAL,
      schema: EQUAL,
      missing: EQUAL,
      describeSales: EQUAL,
      smallestSales: EQUAL,
      salesBins: EQUAL,
      splitApart: EQUAL,
      split: EQUAL,
      byDeviations: EQUAL,
      bySums: EQUAL,
      ridge: EQUAL,
      // Tensors hold float32.
      ridgeOnTensors: { against: "ridge", relative: 1e-5 },
    },
    notCompared: {},
  },
  "online-retail": {
    compared: {
      rows: EQUAL,
      nulls: EQUAL,
      duplicates: EQUAL,
      cancelled: EQUAL,
      negative: EQUAL,
      cleanRows: EQUAL,
      topProducts: EQUAL,
      products: EQUAL,
      topCountries: EQUAL,
      growth: EQUAL,
      rfmWithUnknown: EQUAL,
      rfm: EQUAL,
      churn: EQUAL,
      churnByCountry: EQUAL,
      recencyQuartiles: EQUAL,
      lapsedProducts: EQUAL,
      recentProducts: EQUAL,
      fannedOutRevenue: EQUAL,
      churnSilhouette: EQUAL,
      bestCostAt4: { relative: 0.06 },
    },
    notCompared: {},
  },
};
