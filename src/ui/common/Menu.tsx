import { ChevronDown } from "lucide-react";
import type { ReactNode } from "react";
import { Button, Menu as List, MenuItem, MenuTrigger, Popover } from "react-aria-components";

export interface MenuEntry {
  readonly label: string;
  readonly run: () => unknown;
  readonly disabled?: boolean;
  /** True for the first of a new group. */
  readonly separated?: boolean;
}

interface Props {
  readonly label: ReactNode;
  /** The accessible name, for a label that is only an icon. */
  readonly name?: string;
  readonly entries: readonly MenuEntry[];
  readonly className?: string;
  readonly disabled?: boolean;
}

export function Menu({ label, name, entries, className = "button", disabled }: Props): ReactNode {
  return (
    <MenuTrigger>
      <Button className={className} aria-label={name} isDisabled={disabled}>
        {label}
        {name === undefined && <ChevronDown aria-hidden />}
      </Button>
      <Popover placement="bottom end" offset={4}>
        <List className="menu">
          {entries.map(({ label: text, run, disabled: off, separated }) => (
            <MenuItem
              key={text}
              className={separated ? "menu-item is-separated" : "menu-item"}
              isDisabled={off}
              onAction={run}
            >
              {text}
            </MenuItem>
          ))}
        </List>
      </Popover>
    </MenuTrigger>
  );
}
