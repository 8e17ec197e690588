import type {VNode} from 'preact';
import {Untrusted} from '../design/untrusted.tsx';
import './key-name.css';

/** A key's holder or name, and what it is for. */
export function KeyName({name, tag}: {name: string; tag: string}): VNode {
  return (
    <span>
      <span class="key-holder">
        <Untrusted text={name} />
      </span>{' '}
      <span class="key-purpose">{tag}</span>
    </span>
  );
}
