import { Task } from "@divviup/dap";

export async function firstReport(parameters: ConstructorParameters<typeof Task>[0]): Promise<Uint8Array> {
  return (await new Task({ ...parameters, type: "count" }).generateReport(true)).encode();
}
