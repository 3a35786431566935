/** A file's name, and its text or its bytes. */
export type StandInFiles = Record<string, string | Uint8Array>;

/** One real data set. It is a folder named `name`, with these files. */
export interface DataSet {
  readonly name: string;
  readonly title: string;
  readonly publisher: string;
  /** As third parties state it. The publishers have not confirmed it. */
  readonly licence: string;
  /** Where one commit of a GitHub repository holds it: the file itself, or a zip archive of the files. */
  readonly source: { readonly repository: string; readonly commit: string; readonly path: string };
  readonly files: readonly { readonly name: string; readonly bytes: number; readonly sha256: string }[];
  /** Made-up files with the same columns and the same kinds of dirt. */
  standIn(): Promise<{ make(): StandInFiles }>;
}

export const CATALOGUE: readonly DataSet[] = [
  {
    name: "walmart",
    title: "Weekly sales of 45 stores",
    publisher: "Kaggle's manjeetsingh/retaildataset",
    licence: "CC0",
    source: {
      repository: "nix-chu/Retail-Sales-Forecasting",
      commit: "f6535214c0808133973b8ff3f2d1203e5a18ac55",
      path: "archive.zip",
    },
    files: [
      {
        name: "sales data-set.csv",
        bytes: 13_264_115,
        sha256: "74863777ede90605341fb00b6ab34f218fef83fe784adf5330be24b679bd408e",
      },
      {
        name: "Features data set.csv",
        bytes: 600_478,
        sha256: "4a95fb9cde1ad7239b52065d2ce578a057a407ef3c49ab2a95bae4253df8ba88",
      },
      {
        name: "stores data-set.csv",
        bytes: 577,
        sha256: "ea58c4068cd855c61e9bd12d48f45b81e254d7f2d90b816b66de2dd1dca488da",
      },
    ],
    standIn: () => import("./stand-ins/walmart.js"),
  },
  {
    name: "superstore",
    title: "Orders of an office superstore",
    publisher: "Tableau sample data",
    licence: "unknown",
    source: {
      repository: "lizbethsarabia/Superstore-User-Engagement-Dashboard",
      commit: "37abd075745343cf3904fbebc115b0fe26e40693",
      path: "data/Superstore.csv",
    },
    files: [
      {
        name: "Superstore.csv",
        bytes: 2_304_545,
        sha256: "85e495dd7ef4966fb7bea5093902c9771431eccb20c3e556ae6b6c9c3824a700",
      },
    ],
    standIn: () => import("./stand-ins/superstore.js"),
  },
  {
    name: "sample-sales",
    title: "Order lines of a model-car seller",
    publisher: "Gus Segura on Kaggle, from Pentaho material by María Carina Roldán",
    licence: "CC BY-NC-SA 3.0",
    source: {
      repository: "narencastellon/Mi-Dataset",
      commit: "5e2a43caaf895f7d1d2314867878a7a5e1fd5294",
      path: "sales_data_sample.csv",
    },
    files: [
      {
        name: "sales_data_sample.csv",
        bytes: 527_958,
        sha256: "6a20c7e5ce9d8a2d196f8247b6d92c1e2dc8716c5c135d737cd2465e801ca7c1",
      },
    ],
    standIn: () => import("./stand-ins/sample-sales.js"),
  },
  {
    name: "top2000",
    title: "The world's largest companies",
    publisher: "Joakim Arvidsson on Kaggle",
    licence: "unknown",
    source: {
      repository: "michelle-bh/DSC-650-Big-Data",
      commit: "1d9a2de0577cade7b277cd6ed2447dd14ae2ebfb",
      path: "Top2000CompaniesGlobally.csv",
    },
    files: [
      {
        name: "Top2000CompaniesGlobally.csv",
        bytes: 137_690,
        sha256: "56463fe48d9a61355cf73d7579caf97fa32b6329cab163a1a73b083e8ee57f10",
      },
    ],
    standIn: () => import("./stand-ins/top2000.js"),
  },
  {
    name: "online-retail",
    title: "A year of a gift shop's invoices",
    publisher: "Daqing Chen, UCI Machine Learning Repository, doi 10.24432/C5BW33",
    licence: "CC BY 4.0",
    source: {
      repository: "databricks/Spark-The-Definitive-Guide",
      commit: "4ba5601eb9b9aed1d01ab79775e3af228216ff6f",
      path: "data/retail-data/all/online-retail-dataset.csv",
    },
    files: [
      {
        name: "online-retail-dataset.csv",
        bytes: 45_038_760,
        sha256: "a2f79bbdd4463df6db8a3f5a50b9c980ae8f645a370bf5e2c0d6097f9e817b05",
      },
    ],
    standIn: () => import("./stand-ins/online-retail.js"),
  },
];
