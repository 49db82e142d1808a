import { type ReactElement, useEffect, useState } from "react";
import { command } from "../host/actions";
import { attempt } from "../host/session";
import type { Card, Status } from "../host/types";

const RATES = [44_100, 48_000, 96_000];
const PERIODS = [32, 64, 128, 256, 512, 1024];

const including = (usual: number[], present: number): number[] =>
  [...new Set([...usual, present])].sort((a, b) => a - b);

export function Sound({ status }: { status: Status }): ReactElement {
  const [cards, setCards] = useState<Card[]>([]);
  const [card, setCard] = useState(status.card);
  const [rate, setRate] = useState(status.sample_rate);
  const [period, setPeriod] = useState(status.period);
  const [busy, setBusy] = useState(false);
  useEffect(() => {
    attempt(async ({ slow }) => setCards(await slow.ask<Card[]>("card_list")));
  }, []);
  const apply = async (): Promise<void> => {
    setBusy(true);
    await command("card_set", card || "none", rate, period);
    setBusy(false);
  };
  return (
    <>
      <p className="source">
        {status.round_trip_ms.toFixed(1)} ms <small>from input to output</small>
      </p>
      <fieldset disabled={!status.own_server || busy}>
        <label className="row">
          <span className="name">Sound card</span>
          <select value={card} onChange={({ target }) => setCard(target.value)}>
            {!cards.some(({ name }) => name === card) && <option value={card}>{card || "None"}</option>}
            {cards.map(({ name, description, obstacle }) => (
              <option key={name} value={name} disabled={obstacle !== ""}>
                {description} {obstacle && `(${obstacle})`}
              </option>
            ))}
          </select>
        </label>
        <label className="row">
          <span className="name">Rate</span>
          <select value={rate} onChange={({ target }) => setRate(Number(target.value))}>
            {including(RATES, status.sample_rate).map((each) => (
              <option key={each} value={each}>
                {each / 1000} kHz
              </option>
            ))}
          </select>
        </label>
        <label className="row">
          <span className="name">Period</span>
          <select aria-label="Period" value={period} onChange={({ target }) => setPeriod(Number(target.value))}>
            {including(PERIODS, status.period).map((each) => (
              <option key={each} value={each}>
                {each} frames, {((1000 * each) / rate).toFixed(1)} ms
              </option>
            ))}
          </select>
        </label>
        <button type="button" className="primary" onClick={apply}>
          {busy ? "Restarting the sound…" : "Apply"}
        </button>
      </fieldset>
      <p className="quiet">
        {status.own_server
          ? "A shorter period answers sooner, and crackles sooner. The sound stops for a moment, and a set-up that fails is taken back."
          : "Another program has started JACK, so the card is set there."}
      </p>
    </>
  );
}
