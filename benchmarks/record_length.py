"""How record length and time step change the simulated damage, for docs/theory/validation.md.

It takes about 10 processor minutes.
"""

import screen
import validate

SEA = {"site.sea_states": [{"hs": 4.5, "tz": 6.5, "probability": 1}]}
HOURS = {"oc3-monopile": 300, "oc4-jacket": 36}


def simulate(case, detail, **options):
    found = validate.validate(case, details=[detail], **options).details[0]
    return found.damage["time-domain"], found.interval[1] / found.damage["time-domain"] - 1


if __name__ == "__main__":
    for name, hours in HOURS.items():
        case = screen.load_case(name, SEA)
        detail = screen.run(case).details[0].name
        print(
            f"\n{name}, {detail}\n\n| Record | Seeds | Damage over that of 3 hours | Interval | Scatter of one record |"
        )
        reference = None
        for duration in (10800, 3600, 1800, 600, 200):
            seeds = hours * 3600 // duration if duration >= 3600 else min(hours * 3600 // duration, 1500)
            damage, interval = simulate(case, detail, seeds=seeds, duration=duration)
            reference = reference or damage
            print(
                f"| {duration} s | {seeds} | {damage / reference:.3f} | ±{interval:.1%} "
                f"| {interval / 2 * seeds**0.5:.0%} |"
            )
        print("\n| Step | Damage over that of 0.025 s, same seas |")
        damages = {step: simulate(case, detail, seeds=2, time_step=step)[0] for step in (0.025, 0.05, 0.1, 0.2, 0.5)}
        for step, damage in damages.items():
            print(f"| {step} s | {damage / damages[0.025]:.3f} |", flush=True)
