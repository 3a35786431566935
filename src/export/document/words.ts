const NAMES = ["fig", "tbl", "sec", "eq", "contents", "abstract", "references", "notes", "keywords", "and"] as const;

/** The words that a report adds to its author's. The first four are named as labels begin. */
export type Words = Record<(typeof NAMES)[number], string>;

const TRANSLATIONS: Record<string, string> = {
  en: "Figure|Table|Section|Equation|Contents|Abstract|References|Notes|Keywords|and",
  de: "Abbildung|Tabelle|Abschnitt|Gleichung|Inhaltsverzeichnis|Zusammenfassung|Literatur|Anmerkungen|Schlüsselwörter|und",
  es: "Figura|Tabla|Sección|Ecuación|Índice|Resumen|Referencias|Notas|Palabras clave|y",
  fr: "Figure|Tableau|Section|Équation|Table des matières|Résumé|Références|Notes|Mots-clés|et",
  it: "Figura|Tabella|Sezione|Equazione|Indice|Sommario|Bibliografia|Note|Parole chiave|e",
  nl: "Figuur|Tabel|Paragraaf|Vergelijking|Inhoud|Samenvatting|Literatuur|Noten|Trefwoorden|en",
  pt: "Figura|Tabela|Seção|Equação|Índice|Resumo|Referências|Notas|Palavras-chave|e",
  vi: "Hình|Bảng|Mục|Phương trình|Mục lục|Tóm tắt|Tài liệu tham khảo|Chú thích|Từ khóa|và",
};

export const LANGUAGES = Object.keys(TRANSLATIONS);

/** English stands in for a language that is not here. */
export function wordsIn(language: string): Words {
  const words = (TRANSLATIONS[language] ?? TRANSLATIONS.en).split("|");
  return Object.fromEntries(NAMES.map((name, i) => [name, words[i]])) as Words;
}
