"""This computer's addresses, read from its own interfaces without any traffic."""

import ipaddress
import re
import socket

import psutil

# Containers, virtual machines and VPNs, which the others in a room cannot reach.
_VIRTUAL = re.compile(
    r"docker|br-|bridge|veth|virbr|vmnet|vbox|virtualbox|vmware|u?tun|tap|wg|tailscale|zt|ppp", re.I
)


def own_addresses(family: socket.AddressFamily) -> list[str]:
    """Where others may find this computer. Virtual networks count only for want of others."""
    working = {name for name, state in psutil.net_if_stats().items() if state.isup}
    found = []
    for name, entries in psutil.net_if_addrs().items():
        for entry in entries if name in working else ():
            if entry.family == family:
                address = ipaddress.ip_address(entry.address.partition("%")[0])
                if not (address.is_loopback or address.is_link_local):
                    found.append((bool(_VIRTUAL.match(name)), str(address)))
    real = [address for virtual, address in found if not virtual]
    return real or [address for _, address in found]
