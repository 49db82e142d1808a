import { type ReactElement, useState } from "react";
import { labelOf, titleOf } from "../board/names";
import { Knob } from "../controls/Knob";
import { command } from "../host/actions";
import { useHost } from "../host/store";
import type { Status } from "../host/types";
import { setBlend } from "../host/values";
import { Card } from "./Card";
import { nextAfterDrop } from "./order";

const SHARE = { minimum: 0, maximum: 1, default: 0.5 };

function Input({ inputs }: { inputs: string[] }): ReactElement {
  const sources = useHost((state) => state.ports)
    .filter(({ type, direction, name }) => type === "audio" && direction === "output" && !/^(effect_|mod-)/.test(name))
    .map(({ name }) => name);
  const pairs = sources.flatMap((name, index) => (index % 2 === 1 ? [[sources[index - 1] ?? "", name]] : []));
  const options = [inputs, ...sources.map((name) => [name]), ...pairs];
  const byKey = new Map(options.map((ports) => [ports.join("\n"), ports]));
  return (
    <select
      className="terminal"
      aria-label="The chain's input"
      value={inputs.join("\n")}
      onChange={({ target }) => command("chain_input", ...target.value.split("\n"))}
    >
      {[...byKey].map(([key, ports]) => (
        <option key={key} value={key} disabled={ports.length === 0}>
          {ports.map(labelOf).join(" + ") || "No input yet"}
        </option>
      ))}
    </select>
  );
}

function Blend({ pedal, name, share }: { pedal: number; name: string; share: number }): ReactElement {
  const [turned, setTurned] = useState<number | null>(null);
  const value = turned ?? share;
  const turn = async (next: number): Promise<void> => {
    setTurned(next);
    if (await setBlend(pedal, next)) {
      setTurned(null);
    }
  };
  return (
    <div className="blend">
      <Knob label="Blend" range={SHARE} value={value} onChange={turn} />
      <span>
        Blend <b>{Math.round(100 * value)}%</b> <small>{name}</small>
      </span>
    </div>
  );
}

/** Shows the pedals in the order of the signal: as a list on a phone, and in rows on a wide screen. */
export function Chain({ status }: { status: Status }): ReactElement {
  const chain = useHost((state) => state.chain);
  const [hovered, setHovered] = useState<number | null>(null);
  const numbers = chain.steps.map((step) => step.map(({ instance }) => instance));
  const drop = (pedal: number, onto: number): void => {
    const next = nextAfterDrop(numbers, pedal, onto);
    if (next !== null) {
      command("chain_move", pedal, next);
    }
  };
  const instanceOf = (number?: number) => status.instances.find(({ instance }) => instance === number);
  return (
    <section className="chain" aria-label="Chain">
      <Input inputs={chain.inputs} />
      <ol>
        {chain.steps.map((step, index) => {
          const last = step.at(-1);
          const blended = instanceOf(last?.instance);
          return (
            <li
              key={step[0]?.instance}
              data-step={index}
              className={`${step.length > 1 ? "parallel" : ""} ${hovered === index ? "target" : ""}`}
            >
              <button
                type="button"
                className="between"
                aria-label={`Insert a pedal at place ${index + 1}`}
                onClick={() => useHost.setState({ adding: { how: "insert", pedal: step[0]?.instance ?? -1 } })}
              >
                +
              </button>
              <div className="step">
                {step.map(({ instance: number }) => {
                  const instance = instanceOf(number);
                  return (
                    instance && (
                      <Card
                        key={number}
                        instance={instance}
                        step={index}
                        onHover={setHovered}
                        onDrop={(onto) => drop(number, onto)}
                      />
                    )
                  );
                })}
                {blended && typeof last?.blend === "number" && (
                  <Blend pedal={last.instance} name={titleOf(blended)} share={last.blend} />
                )}
              </div>
            </li>
          );
        })}
        <li className="append">
          <button
            type="button"
            className="primary"
            onClick={() => useHost.setState({ adding: { how: "insert", pedal: -1 } })}
          >
            + Add pedal
          </button>
        </li>
      </ol>
      <p className="terminal">
        {chain.outputs.map(labelOf).join(" + ") ||
          (chain.steps.length > 0 ? "No cable reaches the output" : "Each pedal that you add joins the chain.")}
      </p>
    </section>
  );
}
