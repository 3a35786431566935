/** A message to Spark Connect, in protobuf's JSON form. It is checked against Spark's own definitions when it is sent. */
export type Message = { readonly [field: string]: unknown };

// biome-ignore lint/suspicious/noExplicitAny: a message from Spark Connect, whose fields only its descriptor knows.
export type Answer = any;

/** A column of a relation. The name must need no quoting. */
export const columnMessage = (name: string): Message => ({ unresolvedAttribute: { unparsedIdentifier: name } });

export const callMessage = (functionName: string, ...args: readonly Message[]): Message => ({
  unresolvedFunction: { functionName, arguments: args },
});

export function aliasMessage(expr: Message, name: string | readonly string[], metadata?: object): Message {
  const alias: Record<string, unknown> = { expr, name: [name].flat() };
  if (metadata) alias.metadata = JSON.stringify(metadata);
  return { alias };
}

export const projectMessage = (input: Message, expressions: readonly Message[]): Message => ({
  project: { input, expressions },
});

export const textMessage = (string: string): Message => ({ literal: { string } });

/** What the cluster calls a column. It never sees the user's names, which may repeat or hold any character. */
export const nameOnCluster = ({ id }: { readonly id: number }): string => `_k${id}`;

export const columnsMessage = (attributes: readonly { readonly id: number }[]): Message[] =>
  attributes.map((it) => columnMessage(nameOnCluster(it)));

/** The columns' names on the cluster. Only the first copy of a repeated column gets its name, which stays unambiguous. */
export function distinctNames(attributes: readonly { readonly id: number }[]): string[] {
  const names = attributes.map(nameOnCluster);
  return names.map((name, i) => (names.indexOf(name) === i ? name : `_spare${i}`));
}

/** Spark's `toDF`: the relation with its columns renamed to these, by position. */
export function labelled(input: Message, attributes: readonly { readonly id: number }[]): Message {
  return { toDf: { input, columnNames: distinctNames(attributes) } };
}

/** A relation with these columns, under the user's own names: for a file, a table or a view. */
export function withOwnNames(input: Message, attributes: readonly { id: number; name: string }[]): Message {
  return projectMessage(
    input,
    attributes.map((it) => aliasMessage(columnMessage(nameOnCluster(it)), it.name)),
  );
}
