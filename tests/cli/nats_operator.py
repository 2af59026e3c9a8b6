"""The signed tokens of a NATS operator, an account and its users, made with OpenSSL."""
import base64
import binascii
import json
import subprocess
from pathlib import Path
from typing import Any

OPERATOR, ACCOUNT, USER, SEED = (letter << 3 for letter in (14, 0, 20, 18))  # O, A, U and S in base 32


def spelled(data: bytes) -> str:
    return base64.b32encode(data + binascii.crc_hqx(data, 0).to_bytes(2, "little")).decode().rstrip("=")


def in_base64(data: bytes) -> str:
    return base64.urlsafe_b64encode(data).decode().rstrip("=")


def openssl(*words: str | Path) -> bytes:
    return subprocess.run(["openssl", *words], capture_output=True, check=True).stdout


class Key:
    def __init__(self, file: Path, role: int) -> None:
        self.file = file
        openssl("genpkey", "-algorithm", "ed25519", "-out", file)
        self.public = spelled(bytes([role]) + openssl("pkey", "-in", file, "-pubout", "-outform", "DER")[-32:])
        secret = openssl("pkey", "-in", file, "-outform", "DER")[-32:]
        self.seed = spelled(bytes([SEED | role >> 5, (role & 31) << 3]) + secret)

    def vouch_for(self, other: "Key", **claims: Any) -> str:
        parts = ({"typ": "JWT", "alg": "ed25519-nkey"},
                 {"iss": self.public, "sub": other.public, "nats": {"version": 2, **claims}})
        signed = ".".join(in_base64(json.dumps(part).encode()) for part in parts)
        text = self.file.with_suffix(".txt")
        text.write_text(signed)
        return signed + "." + in_base64(openssl("pkeyutl", "-sign", "-rawin", "-inkey", self.file, "-in", text))


class Operator:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        operator = Key(folder / "operator.pem", OPERATOR)
        system, self.account = Key(folder / "system.pem", ACCOUNT), Key(folder / "account.pem", ACCOUNT)
        limits = dict.fromkeys("subs data payload conn mem_storage disk_storage streams consumer".split(), -1)
        accounts = {system.public: operator.vouch_for(system, type="account"),
                    self.account.public: operator.vouch_for(self.account, type="account", limits=limits)}
        self.settings = (f'operator: "{operator.vouch_for(operator, type="operator")}"\n'
                         f"system_account: {system.public}\nresolver: MEMORY\nresolver_preload: {json.dumps(accounts)}")

    def credentials(self, name: str, publish: list[str]) -> str:
        """The path of a file for a user who may publish to these subjects, and subscribe to replies."""
        user = Key(self.folder / f"{name}.pem", USER)
        token = self.account.vouch_for(user, type="user", subs=-1, data=-1, payload=-1, pub={"allow": publish},
                                       sub={"allow": ["_INBOX.>"]})
        file = self.folder / f"{name}.creds"
        file.write_text("".join(f"-----BEGIN {title}-----\n{text}\n------END {title}------\n\n"
                                for title, text in (("NATS USER JWT", token), ("USER NKEY SEED", user.seed))))
        return str(file)
