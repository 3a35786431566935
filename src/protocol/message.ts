import { randomUUID } from "node:crypto";

/** The version of Jupyter's messaging protocol that is spoken here. */
export const PROTOCOL_VERSION = "5.3";

export interface Header {
  msg_id: string;
  msg_type: string;
  session: string;
  username: string;
  date: string;
  version: string;
}

/** A Jupyter message, under the protocol's own field names. */
export interface Message<Content = Record<string, unknown>> {
  /** Routing frames: the peer's address on a ROUTER socket, and the topic on iopub. */
  identities: Uint8Array[];
  header: Header;
  /** The header of the request that caused this message. Empty when there was none. */
  parent_header: Partial<Header>;
  metadata: Record<string, unknown>;
  content: Content;
  buffers: Uint8Array[];
}

export interface MessageOptions {
  session: string;
  parent?: Partial<Header>;
  identities?: Uint8Array[];
  metadata?: Record<string, unknown>;
  buffers?: Uint8Array[];
}

export function createMessage<Content extends object>(
  type: string,
  content: Content,
  { session, parent = {}, identities = [], metadata = {}, buffers = [] }: MessageOptions,
): Message<Content> {
  const header: Header = {
    msg_id: randomUUID(),
    msg_type: type,
    session,
    username: "kindlab",
    date: new Date().toISOString(),
    version: PROTOCOL_VERSION,
  };
  return { identities, header, parent_header: parent, metadata, content, buffers };
}
